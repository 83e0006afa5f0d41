// bert-base-uncased, exported to ONNX by PyTorch, beside Python. The first run installs several GB.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from '../../test/support/encoders.js';
import { printTable } from '../measure.js';
import { agreement, pythonRecord, runToEnd } from '../peers/embeddings/agreement.js';
import { cacheFolder, python } from '../peers.js';

const EXPORTER = ['torch==2.16.0', 'transformers==5.27.1', 'onnxscript==0.7.2'];

const folder = join(cacheFolder, 'bert-base-uncased');
const pytorch = join(folder, 'pytorch.json');
if (!existsSync(pytorch))
  runToEnd([...python('bench/peers/embeddings/export_bert.py', EXPORTER, 'python-torch'), folder]);

printTable('bert-base-uncased beside Python', [
  await agreement(folder, 'tokenizers and ONNX Runtime', pythonRecord(folder)),
  await agreement(folder, 'Transformers and PyTorch', readJson(pytorch)),
]);
