import { describe, expect, it } from 'vitest';
import { inferTable } from '../../../src/columnar/infer/infer-table.js';
import { sampleTable } from '../../../src/columnar/infer/sample-table.js';
import { Run } from '../../../src/compute/run.js';
import { sourceOf } from '../../../src/core/data/memory-source.js';
import { Random } from '../../../src/math/random.js';
import { sales, trainNoting } from '../tables.js';

/** Infers a table whose columns are given as functions of the row's number. */
async function infer(columns, wishes = {}, length = 100) {
  const warnings = [];
  const run = new Run({ onNote: ({ level, message }) => level === 'warning' && warnings.push(message) });
  const rows = Array.from({ length }, (_, row) =>
    Object.fromEntries(Object.entries(columns).map(([name, cellOf]) => [name, cellOf(row)])),
  );
  return { ...inferTable(await sampleTable(sourceOf(rows), false, run), wishes, run), warnings };
}

const cycle =
  (...cells) =>
  (row) =>
    cells[row % cells.length];
const other = (row) => (row * 37) % 11;

describe('the type of a column', () => {
  it.each([
    ['age', 'number', cycle('31', '?', '4.5', 'NA', '')],
    ['price', 'number', (row) => `$${row},000.50`],
    ['year', 'number', (row) => 1900 + row],
    ['paid', 'number', (row) => 100 + row],
    ['area', 'number', (row) => `${row} m²`],
    ['network', 'category', cycle('4G', '5G')],
    ['part', 'ignore', (row) => `0${100 + row}A`],
    ['OrderDate', 'date', (row) => 45_300 + row],
    ['salary', 'number', (row) => 45_300 + row],
    ['sales_per_day', 'number', (row) => 45_300 + row],
    ['created_at', 'date', (row) => 1.7e12 + 1e7 * row],
    ['wait time', 'number', (row) => 45_300 + row],
    ['plan', 'category', cycle('free', 'pro')],
    ['country', 'category', cycle('United States', 'Sri Lanka', 'Peru')],
    ['active', 'category', cycle(true, false)],
    ['rooms', 'category', cycle('1', '2', '3', '4', '5+')],
    ['zip', 'category', cycle(10115, 80331, 50667)],
    ['area', 'category', cycle('02134', '10001')],
    ['StoreID', 'category', cycle(1, 2, 3)],
    ['body', 'text', (row) => `the parcel came ${row} days late`],
    ['name', 'text', (row) => `Ship ${row}`],
    ['评论', 'text', (row) => `包裹晚到了${row}天我很失望`],
    ['joined', 'date', (row) => new Date(row * 1e9)],
    ['joined', 'date', (row) => `${1 + (row % 28)} Mar 2021`],
    ['order date', 'date', (row) => 20240101 + (row % 28)],
    ['topics', 'tags', cycle(['a', 'b'], [], ['c'])],
    [
      'genres',
      'tags',
      (row) => ['War', 'Crime', 'Music', 'Drama', 'Sport'].filter((_, bit) => (row >> bit) & 1).join('|'),
    ],
    ['embedding', 'vector', (row) => `[${row}, 0.5]`],
    ['CustomerId', 'ignore', (row) => 5000 + 7 * row],
    ['Unnamed: 0', 'ignore', (row) => row],
    ['key', 'ignore', (row) => `k-${row.toString(16)}`],
    ['account', 'ignore', (row) => String(10n ** 17n + BigInt(row))],
    ['remarks', 'ignore', cycle('all is well')],
    ['orders', 'ignore', (row) => [{ amount: row }]],
    ['lead', 'number', (row) => (row % 5 ? row / 8 : `<${row}`)],
    ['app', 'category', (row) => `1.${row % 12}.10`],
    ['blank', 'ignore', cycle('', 'NA')],
  ])('%s is %s', async (name, type, cellOf) => {
    expect((await infer({ [name]: cellOf, other })).columns[0].type).toBe(type);
  });

  it('is found where a column is filled only after the first rows', async () => {
    const { columns } = await infer({ late: (row) => (row < 7000 ? '' : row / 7), other }, {}, 8000);
    expect(columns[0].type).toBe('number');
  });

  it('is questioned for amounts in several units', async () => {
    const { warnings } = await infer({ mass: (row) => `${row / 2} ${row % 9 ? 'kg' : 'g'}`, other });
    expect(warnings).toEqual([expect.stringContaining('"mass" mixes "g", "kg"')]);
  });

  it('is text for a lone column of names, which as categories would teach nothing', async () => {
    const { columns } = await infer({ name: (row) => `Ross${row % 80}i`, label: cycle('a', 'b') });
    expect(columns[0].type).toBe('text');
  });

  it('is printed, can be overridden, and is stored in the model', async () => {
    const rows = sales().map((row, at) => ({ ...row, floor: at % 3, price: at % 10 ? row.price : '?' }));
    const options = { target: 'sold', types: { Floor: 'category' }, ignore: ['day'] };
    const { model, notes } = await trainNoting(rows, options);
    expect(notes).toMatch(/id +ignore +an identifier\n +price +number +10% missing \("\?"\)\n/);
    const { fields } = model.provenance.featurizer;
    expect(
      Object.entries(fields)
        .map(([name, { type }]) => [name, type])
        .sort(),
    ).toEqual([
      ['city', 'category-field'],
      ['floor', 'category-field'],
      ['price', 'number-field'],
    ]);
  });
});

describe('among categories', () => {
  const featuresOf = async (...values) => {
    const { model } = await trainNoting(
      values.map((x, row) => ({ x, n: row, y: `l${row % 2}` })),
      { target: 'y' },
    );
    return [...model.space.features].filter((name) => name.startsWith('x@')).length;
  };

  it('NA is missing, except among other codes', async () => {
    expect([await featuresOf('red', 'blue', 'NA'), await featuresOf('DE', 'FR', 'NA')]).toEqual([2, 3]);
  });

  it('case matters in short codes only', async () => {
    expect([await featuresOf('Red', 'red', 'RED'), await featuresOf('M', 'm', 'k')]).toEqual([1, 3]);
  });
});

describe('the task', () => {
  it.each([
    ['classify', cycle('a', 'b')],
    ['classify', cycle(3, 4, 5, 'NA')],
    ['regress', (row) => row],
    ['regress', cycle('1,5', '2,25', '3')],
    ['multi-label', cycle(['a', 'b'], ['a'])],
  ])('is %s in case %#', async (task, y) => {
    expect((await infer({ other, y }, { target: 'y' })).task).toBe(task);
  });

  it('is not told from the first rows of a file that is sorted by its target', async () => {
    expect((await infer({ other, y: (row) => Math.max(row - 6000, 0) }, { target: 'y' }, 8000)).task).toBe(
      'regress',
    );
  });
});

describe('a column that gives the target away', () => {
  const random = new Random(3);
  const noise = Array.from({ length: 100 }, () => random.uniform());
  const leaksOf = async (columns) =>
    (await infer(columns, { target: 'y' })).warnings.map(
      (warning) => /"(.*?)" gives the target/.exec(warning)?.[1],
    );

  it('is found among categories, thresholds and gaps, and an honest or unique column is not', async () => {
    const sick = (row) => noise[row] > 0.6;
    const leaks = await leaksOf({
      y: sick,
      ward: (row) => (sick(row) ? cycle('icu', 'general')(row) : 'home'),
      dose: (row) => noise[row] * 50,
      discharged: (row) => (sick(row) ? `2024-03-${10 + (row % 19)}` : ''),
      fever: (row) => noise[row] + noise[99 - row],
      bed: (row) => `b${row >> 1}`,
    });
    expect(leaks).toEqual(['ward', 'dose', 'discharged']);
  });

  it('is found for a number in other units', async () => {
    const y = (row) => 100 * noise[row];
    expect(await leaksOf({ y, cents: (row) => 100 * y(row), other })).toEqual(['cents']);
  });
});
