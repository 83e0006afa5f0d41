// Saves each kind of model that has no fixture yet, with its answers. It never replaces one.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { writeModel } from 'stemma';
import { kinds } from './kinds.js';
import { nodeKinds } from './node-kinds.js';

const folder = new URL('../fixtures/models/', import.meta.url);
mkdirSync(folder, { recursive: true });

for (const [name, { make, inputs }] of Object.entries({ ...kinds, ...nodeKinds })) {
  if (existsSync(new URL(`${name}.stemma`, folder))) continue;
  const model = await make();
  const answers = { fingerprint: model.fingerprint, inputs, predictions: await model.predictAll(inputs) };
  writeFileSync(new URL(`${name}.stemma`, folder), writeModel(model));
  writeFileSync(new URL(`${name}.json`, folder), `${JSON.stringify(answers)}\n`);
}
