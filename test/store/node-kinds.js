// The kinds of model that need other files or packages, and so open only in Node. Paths start at the project's root.
import { train } from 'stemma';
import { exportOnnx, importOnnx } from 'stemma/interop';
import { BertFeaturizer, BertTokenFeature, WordVectorFeaturizer, WordVectorTokenFeature } from 'stemma/node';
import { examplesOf } from '../conformance/scenarios.js';
import { MINILM } from '../support/encoders.js';
import { topicTexts } from '../support/texts.js';
import { kinds } from './kinds.js';

const path = 'test/fixtures/models/words.vec';

const texts = (featurizer) => ({
  inputs: ['bread and soup', 'into orbit'],
  make: () => train(topicTexts(9), { recipe: { featurizer } }),
});

const sentences = (feature) => ({
  inputs: ['we met Ada in Paris'],
  make: () =>
    train(examplesOf('tag', 4), {
      task: 'tag',
      recipe: { featurizer: { type: 'token-featurizer', features: [feature] } },
    }),
});

/** Like `kinds`. Those whose names start with `onnx` need ONNX Runtime. */
export const nodeKinds = {
  'words-text': texts(new WordVectorFeaturizer({ path })),
  'words-tagger': sentences(new WordVectorTokenFeature({ path })),
  'onnx-bert-text': texts(new BertFeaturizer({ model: MINILM })),
  'onnx-bert-tagger': sentences(new BertTokenFeature({ model: MINILM })),
  'onnx-imported': {
    inputs: kinds.forest.inputs,
    make: async () => importOnnx(exportOnnx(await kinds.forest.make())),
  },
};
