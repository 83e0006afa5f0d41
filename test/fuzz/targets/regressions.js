// An input of each kind that has once taken too much time or memory. The caps are what these assert.
import { train } from 'stemma';
import { dateReader } from '../../../dist/columnar/date-pattern.js';
import { fileTargets } from './files.js';

const file = (format, text) => fileTargets[format].use({ bytes: Buffer.from(text), format });

const list = (count, item) => Array.from({ length: count }, (_, n) => item(n)).join(',');

const REGRESSIONS = {
  'spaces before a token': () => file('conll', `${' '.repeat(3e5)}a O\n`),
  'tabs after a declared delimiter': () => file('delimited', `sep=;${'\t'.repeat(3e5)}a\n1;2\n`),
  'zeros before a bad index': () => file('libsvm', `1 ${'0'.repeat(3e5)}x:1\n`),
  'labels with spaces between them': () => file('libsvm', `${'1, '.repeat(3e5)}2 1:1\n`),
  'digits before a bad target': () =>
    train([{ input: 'a', output: `${'1'.repeat(3e5)}x` }], { task: 'regress' }),
  'blank lines under a wide header': () =>
    file('delimited', `${list(3e4, (n) => `${'c'.repeat(60)}${n}`)}${'\n'.repeat(2e6)}`),
  'a long line of JSON with many objects in each record': () =>
    fileTargets.json.use({
      bytes: Buffer.from(`[${list(400, () => `{"items":[${list(1500, () => '{"a":1}')}]}`)}]`),
    }),
  'a run of combining marks': () =>
    train(
      ['x', 'y'].map((output) => ({ input: `${output}${'\u0301\u0316'.repeat(1e5)}`, output })),
      { threads: 1 },
    ),
  'a number that does not end in Parquet': () => {
    const footer = Buffer.alloc(3e5, 0xff).fill(0x16, 0, 1);
    return file(
      'parquet',
      Buffer.concat([footer, Buffer.from(Uint32Array.of(footer.length).buffer), Buffer.from('PAR1')]),
    );
  },
  'words side by side in a date pattern': () =>
    dateReader({ pattern: 'EEEEMMMMd' }, 'date-field')('a'.repeat(3e5), { names: ['date'] }),
};

const names = Object.keys(REGRESSIONS);

export const regressions = {
  cases: names.length,
  fixed: true,
  make: (_, index) => ({ name: names[index] }),
  use: ({ name }) => REGRESSIONS[name](),
};
