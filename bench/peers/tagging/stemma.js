// Times `model.predict` on each sentence of a CoNLL file, as the peers time their taggers. Arguments: MODEL TEST.
import { loadModel } from '../../../dist/node/index.js';
import { median } from '../../measure.js';
import { readSentences } from './sentences.js';

const [modelPath, testPath] = process.argv.slice(2);
const inputs = readSentences(testPath).map(([tokens, second]) => ({ tokens, 2: second }));
const rounds = [];
for (let round = 0; round < 3; round++) {
  // A model remembers the features that it has met, so each round gets a new one.
  const model = await loadModel(modelPath);
  const started = performance.now();
  for (const input of inputs) model.predict(input);
  rounds.push((performance.now() - started) / 1000);
}
console.log(JSON.stringify({ taggingSeconds: median(rounds) }));
