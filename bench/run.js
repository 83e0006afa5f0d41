// `npm run bench` runs every suite in bench/suites; `npm run bench -- text crf` runs those named.
// A suite whose name ends in -long takes many minutes, and runs only if it is named.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { hasSharedData } from '../test/support/shared-data.js';
import { defaultRuns } from './measure.js';

const available = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.js$/, ''));
const usual = available.filter((name) => !name.endsWith('-long'));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : usual;
const unknown = chosen.find((name) => !available.includes(name));

if (unknown || !hasSharedData) {
  console.error(
    unknown
      ? `There is no suite "${unknown}". Choose from ${available.join(', ')}.`
      : 'The benchmarks need the public data sets. Put them in ../shared/data, or set STEMMA_DATA.',
  );
  process.exit(2);
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, ${memory}, Node ${process.versions.node}.`);
console.log(`Medians of ${defaultRuns} runs unless a table says otherwise.`);
for (const name of chosen) await import(`./suites/${name}.js`);
