// The readers of what Stemma itself saves.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { explain, formatProvenance, readModel, topFeatures, writeModel } from 'stemma';
import {
  AutoDataVector,
  CompactSparseVector,
  DenseDynamicMagnitudeVector,
  DenseVector,
  decodeVector,
  encodeVector,
  IntegerVector,
  parseVector,
  readDataVectors,
  SparseHashVector,
  TernaryVector,
} from 'stemma/math';
import { mapValues } from '../../../dist/core/json.js';
import { nodeInference } from '../../../dist/node/inference.js';
import { Safetensors } from '../../../dist/store/safetensors.js';
import { Checkpoints } from '../../../dist/workflow/incremental/checkpoint.js';
import { damageBytes, damageText } from '../damage/bytes.js';
import { pick } from '../damage/choose.js';
import { damageSafetensors, forge, savedModels } from '../damage/models.js';
import { damageTree } from '../damage/tree.js';

async function useModel({ bytes, name }) {
  const model = readModel(bytes, { components: nodeInference });
  assert.equal(readModel(writeModel(model), { components: nodeInference }).fingerprint, model.fingerprint);
  formatProvenance(model.provenance);
  // To predict, these would read or download whatever pretrained file they now name.
  if (/^(onnx|words)/.test(name)) return;
  const { inputs } = savedModels.find((saved) => saved.name === name);
  for (const input of inputs) {
    JSON.stringify(model.predict(input), (key, value) => {
      assert.ok(value !== undefined && !Number.isNaN(value), `The prediction's ${key} is ${value}.`);
      return value;
    });
  }
  if (model.task !== 'tag') await explain(model, inputs[0], { samples: 20, threads: 1 });
  topFeatures(model);
}

const checkpoint = readFileSync(new URL('../../fixtures/checkpoints/half-way.checkpoint', import.meta.url));

const VECTOR_CLASSES = [
  DenseVector,
  DenseDynamicMagnitudeVector,
  CompactSparseVector,
  SparseHashVector,
  IntegerVector,
  TernaryVector,
];
const VECTORS = [
  ...VECTOR_CLASSES.map((Class) => Class.from(parseVector('1 0 -1'))),
  new AutoDataVector([0, 0, 0, 0, 300]),
  parseVector('size=900 0:0.1 800:2'),
];

export const modelTargets = {
  safetensors: {
    cases: 300,
    make(random) {
      const { bytes, name } = pick(random, savedModels);
      return {
        bytes: damageSafetensors(random, bytes),
        name,
      };
    },
    use: useModel,
  },
  model: {
    cases: 1500,
    make(random) {
      const [model, donor] = [pick(random, savedModels), pick(random, savedModels)];
      const part = pick(random, ['state', 'state', 'state', 'provenance', 'provenance', 'profile']);
      const { name } = model;
      // A donor that names a pretrained file would pass it on.
      const spare = /^(onnx|words)/.test(donor.name) ? undefined : donor[part];
      return { bytes: forge({ ...model, [part]: damageTree(random, model[part], spare) }), name };
    },
    use: useModel,
  },
  checkpoint: {
    cases: 200,
    make: (random) => ({ bytes: damageSafetensors(random, checkpoint) }),
    async use({ bytes }) {
      const whole = new Safetensors(checkpoint);
      const { data, windows } = JSON.parse(whole.metadata.position);
      const expected = Object.fromEntries(whole.tensors());
      const state = mapValues(expected, (tensor) => tensor.map(() => 0));
      const checkpoints = new Checkpoints({ file: 'checkpoint', read: async () => bytes });
      assert.deepEqual([await checkpoints.restore(data, state), state], [windows, expected]);
    },
  },
  'vector-bytes': {
    cases: 2000,
    make: (random) => ({ bytes: damageBytes(random, encodeVector(pick(random, VECTORS))) }),
    use: ({ bytes }) => assert.ok(decodeVector(bytes).numActiveElements <= bytes.length),
  },
  'vector-text': {
    cases: 300,
    make: (random) => ({
      text: damageText(random, `${pick(random, VECTORS)} # note\n1 -2.5e3 inf // note\n`),
    }),
    async use({ text }) {
      for await (const vector of readDataVectors(Buffer.from(text)))
        assert.ok(vector.numActiveElements <= text.length);
    },
  },
};
