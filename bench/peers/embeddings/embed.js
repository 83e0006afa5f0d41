// embed.js MODEL TEXTS.json (batched | single): prints the seconds that Stemma takes to embed the texts.
import { readFileSync } from 'node:fs';
import { BertFeaturizer } from '../../../dist/node/index.js';

const [model, file, mode] = process.argv.slice(2);
const texts = JSON.parse(readFileSync(file, 'utf8'));
const bert = new BertFeaturizer({ model, batchSize: mode === 'single' ? 1 : undefined });
await bert.embed(['warm up']);
const started = performance.now();
await bert.embed(texts);
console.log(JSON.stringify({ seconds: (performance.now() - started) / 1000 }));
