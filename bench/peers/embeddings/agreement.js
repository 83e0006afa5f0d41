// Compares an encoder in Stemma with what the Python scripts in this folder record.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { BertFeaturizer } from '../../../dist/node/index.js';
import { cosine, hardTexts, readJson, unpack } from '../../../test/support/encoders.js';
import { cacheFolder, python } from '../../peers.js';

export const PYTHON_PACKAGES = ['tokenizers==1.0.0', 'onnxruntime==1.32.0', 'huggingface_hub==2.8.0'];

export const runToEnd = ([program, ...args]) => execFileSync(program, args, { stdio: ['ignore', 2, 2] });

/** What Python's tokenizers and ONNX Runtime give for a Hugging Face name or a folder. */
export function pythonRecord(model) {
  const out = join(cacheFolder, 'embeddings-reference.json');
  runToEnd([...python('bench/peers/embeddings/reference.py', PYTHON_PACKAGES), model, out, '--characters']);
  return readJson(out);
}

/** A table row on how closely Stemma agrees with a record. */
export async function agreement(model, peer, record) {
  const bert = new BertFeaturizer({ model, pooling: 'cls-and-mean', normalize: false });
  const countEqual = async (cases) => {
    let equal = 0;
    for (const [text, ids] of cases) equal += Number((await bert.tokenIds(text)).join(' ') === ids);
    return `${equal.toLocaleString('en')} of ${cases.length.toLocaleString('en')}`;
  };
  const vectors = await bert.embed(hardTexts.map(({ text }) => text));
  const cosines = hardTexts.flatMap(({ name }, position) => {
    const { values } = vectors[position];
    const { cls, mean } = record.texts[name];
    const half = values.length / 2;
    return [cosine(values.slice(0, half), unpack(cls)), cosine(values.slice(half), unpack(mean))];
  });
  const characters = record.characters?.map(([code, ids]) => [
    `a${String.fromCodePoint(code)}a`,
    ids.join(' '),
  ]);
  return {
    'Compared with': peer,
    'Texts with equal ids': await countEqual(
      hardTexts.map(({ name, text }) => [text, record.texts[name].ids]),
    ),
    'Code points with equal ids': characters ? await countEqual(characters) : '',
    'Least cosine': Math.min(...cosines).toFixed(9),
  };
}
