// The readers of other libraries' files.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { readModel, writeModel } from 'stemma';
import { exportOnnx, importOnnx, importTribuo, readTribuoTensor, writeTribuoTensor } from 'stemma/interop';
import { DenseMatrix, DenseSparseMatrix, parseVector } from 'stemma/math';
import { Run } from '../../../dist/compute/run.js';
import { readGraph } from '../../../dist/interop/onnx/read-graph.js';
import { readWordVectors } from '../../../dist/interop/word-vectors/read-word-vectors.js';
import { isInstalled } from '../../support/encoders.js';
import { hasSharedData, sharedData } from '../../support/shared-data.js';
import { damageBytes } from '../damage/bytes.js';
import { pick } from '../damage/choose.js';
import { savedModels } from '../damage/models.js';
import { damageProtobuf } from '../damage/protobuf.js';

const graphs = new URL('../../fixtures/onnx/', import.meta.url);
const GRAPHS = readdirSync(graphs).filter((name) => name.endsWith('.onnx'));

function damagedGraph(random) {
  const name = pick(random, [...GRAPHS, 'cart', 'table-lasso']);
  const ours = savedModels.find((model) => model.name === name);
  const bytes = ours ? exportOnnx(readModel(ours.bytes)) : readFileSync(new URL(name, graphs));
  return { bytes: damageProtobuf(random, bytes) };
}

const TRIBUO_MODELS = [
  'Classification/SGD/lin-clf',
  'Classification/SGD/crf',
  'Regression/SGD/lin-reg',
  'MultiLabel/SGD/lin-ml',
];

const SPARSE = parseVector('size=9 1:2 7:-1');
const TENSORS = [
  parseVector('1 0 2'),
  SPARSE,
  DenseMatrix.from([
    [1, 2, 3],
    [4, 5, 6],
  ]),
  DenseSparseMatrix.from([SPARSE, SPARSE]),
];

const WORD_VECTORS = ['2 3\nthe 0.1 -2 3e-2\nZoë 1 0 0\n', 'the 0.1 -2\n. . . 1 0\nthe 1 1\n'];

export const interopTargets = {
  'onnx-graph': { cases: 500, make: damagedGraph, use: ({ bytes }) => readGraph(bytes) },
  'onnx-import': {
    cases: 60,
    needs: isInstalled('onnxruntime-node') ? undefined : 'ONNX Runtime',
    make: damagedGraph,
    async use({ bytes }) {
      const model = await importOnnx(bytes);
      writeModel(model);
      const { columns } = model.space.featurizer;
      const row = columns && Object.fromEntries(columns.map((name) => [name, 1]));
      await model.predictAll([row ?? Array(model.features.size).fill(1)]);
    },
  },
  'tribuo-model': {
    cases: 300,
    needs: hasSharedData ? undefined : 'the public data',
    make(random) {
      const path = sharedData('tribuo/serialized', `${pick(random, TRIBUO_MODELS)}-431.tribuo`);
      return { bytes: damageProtobuf(random, readFileSync(path)) };
    },
    async use({ bytes }) {
      const model = await importTribuo(bytes);
      assert.equal(readModel(writeModel(model)).fingerprint, model.fingerprint);
    },
  },
  'tribuo-tensor': {
    cases: 1000,
    make: (random) => ({ bytes: damageProtobuf(random, writeTribuoTensor(pick(random, TENSORS))) }),
    use: ({ bytes }) => assert.ok(readTribuoTensor(bytes).numActiveElements <= bytes.length / 8),
  },
  'word-vectors': {
    cases: 300,
    make: (random) => ({ bytes: damageBytes(random, pick(random, WORD_VECTORS)) }),
    async use({ bytes }) {
      async function* open() {
        yield bytes;
      }
      assert.ok((await readWordVectors({ name: 'words.vec', open }, new Run())).size > 0);
    },
  },
};
