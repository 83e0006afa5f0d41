// node stemma.js MODEL POSTS.json [own]: prints how long each post takes to explain. With `own`, the model is
// passed as a user's own classifier.
import { readFileSync } from 'node:fs';
import { LIMEText } from '../../../dist/index.js';
import { loadModel } from '../../../dist/node/index.js';

const [modelPath, postsPath, own] = process.argv.slice(2);
const model = await loadModel(modelPath);
const classifier = own ? { predictAll: (texts) => model.predictAll(texts) } : model;
const seconds = [];
for (const post of JSON.parse(readFileSync(postsPath, 'utf8'))) {
  const started = performance.now();
  await new LIMEText().explain(classifier, post);
  seconds.push((performance.now() - started) / 1000);
}
console.log(JSON.stringify({ seconds }));
