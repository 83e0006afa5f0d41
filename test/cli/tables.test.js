import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadModel } from '../../src/node/index.js';
import { delimited, sales } from '../columnar/tables.js';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const rows = sales().map((row, at) => ({ ...row, price: at < 3 ? 'NA' : row.price }));
const file = scratch.write('sales.csv', delimited(rows));

describe('inspect DATA', () => {
  it('shows columns, types, missing counts, label balance and features', () => {
    const { stdout } = stemma(['inspect', file, '--target', 'sold']);
    const sold = rows.filter((row) => row.sold === 'yes').length;
    expect(stdout).toMatch(/^60 examples, \d+ features\. The task is classify/);
    expect(stdout).toMatch(
      /id +ignore +0 +an identifier\nprice +number +3\ncity +category +0 +3 values\nday +date/,
    );
    expect(stdout).toMatch(new RegExp(`yes +${sold} +${(sold / 0.6).toFixed(1)}%`));
    expect(stdout).toMatch(/price@value +missing/);
  });

  it('needs no target, and reads standard input', () => {
    const [report] = stemmaJson(['inspect', '-'], { input: delimited(rows) });
    expect(report.task).toBeUndefined();
    expect(report.columns.map(({ type }) => type)).toEqual([
      'ignore',
      'number',
      'category',
      'date',
      'category',
    ]);
  });

  it('gives the range of a numeric target', () => {
    const prices = rows.slice(3).map(({ price }) => price);
    const [report] = stemmaJson(['inspect', file, '--target', 'price']);
    const mean = expect.closeTo(prices.reduce((sum, price) => sum + price) / prices.length);
    expect(report.targets).toEqual([
      { name: 'price', min: Math.min(...prices), mean, max: Math.max(...prices) },
    ]);
  });

  it('counts the gaps of the rows that are not skipped', () => {
    const bad = scratch.write('bad.csv', delimited(rows.with(0, { ...rows[0], day: 'soon' })));
    const [report] = stemmaJson(['inspect', bad, '--skip-bad-rows']);
    expect([report.examples, report.columns[1].missing]).toEqual([59, 2]);
  });
});

describe('predict on a table', () => {
  const path = scratch.path('sales.stemma');
  beforeAll(() => stemmaJson(['train', file, '--target', 'sold', '--learner', 'linear-sgd', '--out', path]));
  const fresh = ['123456789012345678', '=1+1', '007', '@SUM(A1)', 'a, b'].map((id, at) => {
    const { sold: _, ...row } = rows[at + 2];
    return { ...row, id };
  });

  it('writes CSV with the kept cells as they were, but for formulas', async () => {
    const [input, output] = [scratch.write('new.csv', delimited(fresh)), scratch.path('out.csv')];
    expect(stemma(['predict', path, input, '--keep', 'id,City', '--out', output]).status).toBe(0);
    const model = await loadModel(path);
    expect(Papa.parse(readFileSync(output, 'utf8'), { header: true, skipEmptyLines: true }).data).toEqual(
      fresh.map((row) => ({
        id: row.id.replace(/^[=@]/, "'$&"),
        City: row.city,
        label: model.predict(row).label,
        probability: String(model.predict(row).probability),
      })),
    );
  });

  it('keeps columns of a file without a header by the names that the model knows', () => {
    const input = scratch.write('bare.csv', delimited(rows.slice(3, 9)).replace(/.*\n/, ''));
    expect(stemma(['predict', path, input, '--keep', 'id']).stdout).toMatch(/^id,label,probability\n4,/);
  });

  it('refuses to keep a column that is not there, and leaves the old file whole', () => {
    const output = scratch.write('old.csv', 'old');
    const { status, stderr } = stemma(['predict', path, file, '--keep', 'cty', '--out', output]);
    expect([status, readFileSync(output, 'utf8')]).toEqual([2, 'old']);
    expect(stderr).toContain('Did you mean "city"');
  });
});

describe('a model of one text column', () => {
  const path = scratch.path('tickets.stemma');
  const tickets = 'Body,team\n"Refund, please, my invoice",billing\nThe app crashes on start,bug\n';
  beforeAll(() => stemmaJson(['train', '-', '--target', 'team', '--out', path], { input: tickets }));

  it.each([
    ['lines with commas', 'Hello, my invoice\nWell, it crashes\n'],
    ['a table', 'id,body\n1,My invoice\n2,It crashes\n'],
    ['a table of one column', 'Body\nMy invoice\nIt crashes\n'],
    ['JSON Lines', '{"body": "My invoice"}\n{"body": "It crashes"}\n'],
  ])('takes %s', (_, input) => {
    expect(stemmaJson(['predict', path, '-'], { input }).map(({ label }) => label)).toEqual([
      'billing',
      'bug',
    ]);
  });
});
