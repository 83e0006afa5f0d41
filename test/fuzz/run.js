// npm run fuzz -- [TARGET…] [--seconds N] [--seed N] [--case N]
import { mkdirSync, writeFileSync } from 'node:fs';
import { inspect, parseArgs } from 'node:util';
import { Random } from 'stemma/math';
import { Fuzzer } from './fuzzer.js';
import { targets } from './targets/index.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '10' },
    seed: { type: 'string', default: String(Math.floor(1e6 * Math.random())) },
    case: { type: 'string' },
  },
});
const seed = Number(values.seed);

function rangeOf({ fixed, cases }) {
  if (values.case) return { first: Number(values.case), cases: 1 };
  return fixed ? { cases } : { seconds: Number(values.seconds) };
}

async function showInput(name, index) {
  const { bytes, ...others } = await targets[name].make(new Random(seed, index), index);
  console.log(inspect(others, { maxStringLength: 1000 }));
  if (!bytes) return;
  mkdirSync('.cache', { recursive: true });
  writeFileSync('.cache/fuzz-input', bytes);
  console.log('The bytes are in .cache/fuzz-input.');
}

async function report(name) {
  const fuzzer = new Fuzzer();
  const { worked, refused, failures } = await fuzzer.run(name, { seed, ...rangeOf(targets[name]) });
  fuzzer.close();
  const counts = `${worked} worked, ${refused} refused, ${failures.length} failed`;
  console.log(
    `${name.padEnd(18)} ${String(worked + refused + failures.length).padStart(7)} cases: ${counts}`,
  );
  // Failures that start alike, but for their figures, are shown once.
  const kinds = new Map(
    failures.toReversed().map((failure) => [failure.problem.slice(0, 50).replace(/\d+/g, ''), failure]),
  );
  for (const { index, problem } of kinds.values())
    console.log(`\n  npm run fuzz -- ${name} --seed ${seed} --case ${index}\n  ${problem}\n`);
  if (failures.length > 0) process.exitCode = 1;
}

for (const name of positionals.length > 0 ? positionals : Object.keys(targets)) {
  if (!Object.hasOwn(targets, name)) {
    console.error(`There is no target ${name}. Choose from ${Object.keys(targets).join(', ')}.`);
    process.exit(2);
  }
  if (targets[name].needs) console.log(`${name} is skipped: it needs ${targets[name].needs}.`);
  else {
    if (values.case) await showInput(name, Number(values.case));
    await report(name);
  }
}
