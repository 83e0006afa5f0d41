// Times whole processes, and prints tables.
import { spawnSync } from 'node:child_process';
import { commandPath } from '../test/support/command.js';

/** How often each contender runs. `BENCH_RUNS=1` gives a quick look. */
export const defaultRuns = Number(process.env.BENCH_RUNS ?? 3);

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The command line that runs the built `stemma`. */
export const stemma = (...args) => [process.execPath, commandPath, ...args];

/** Runs a command once under GNU time. `result` is its last line of output, if that is JSON. */
function runOnce(command) {
  const started = performance.now();
  const run = spawnSync('/usr/bin/time', ['-f', '\n%M', ...command], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - started) / 1000;
  if (run.status !== 0) throw new Error(`${command.join(' ')} failed:\n${run.error ?? run.stderr}`);
  const lastLine = (text) => text.trimEnd().split('\n').at(-1);
  const result = lastLine(run.stdout).startsWith('{') ? JSON.parse(lastLine(run.stdout)) : undefined;
  return { seconds, megabytes: Number(lastLine(run.stderr)) / 1024, result };
}

/**
 * Measures commands side by side, taking turns so that a change in the machine's load falls on all of them.
 * Takes `{ name: [program, ...args] }`, and returns `{ name: { seconds, megabytes, result, results } }`
 * with the medians of time and peak memory.
 */
export function measure(commands, runs = defaultRuns) {
  const entries = Object.entries(commands);
  const rounds = Array.from({ length: runs }, () => entries.map(([, command]) => runOnce(command)));
  return Object.fromEntries(
    entries.map(([name], position) => {
      const own = rounds.map((round) => round[position]);
      const results = own.map((run) => run.result);
      const middle = (key) => median(own.map((run) => run[key]));
      return [
        name,
        { seconds: middle('seconds'), megabytes: middle('megabytes'), result: results[0], results },
      ];
    }),
  );
}

/** A ratio, as `4.2×`. */
export const times = (ratio) => `${ratio.toFixed(ratio < 0.995 ? 2 : 1)}×`;

/** Prints objects with equal keys as a Markdown table. */
export function printTable(title, rows) {
  const columns = Object.keys(rows[0]);
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const body = rows.map((row) => line(columns.map((column) => row[column] ?? '')));
  console.log([`\n### ${title}\n`, line(columns), line(columns.map(() => '---')), ...body].join('\n'));
}
