import { describe, expect, it } from 'vitest';
import { Dataset, evaluate, predictStream, train } from '../../src/index.js';
import { loadModel, saveModel } from '../../src/node/index.js';
import { byName, delimited, open, sales, trainNoting } from '../columnar/tables.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const rows = sales();
const csv = delimited(rows);
const target = 'sold';
const changed = (change) => rows.map((row, at) => ({ ...row, ...change(row, at) }));
const withCell = (column, cell, row = 39) => delimited(changed((_, at) => at === row && { [column]: cell }));
const dayAs = (spelling) => changed(({ day }) => ({ day: day.replace(/(\d+)-(\d+)-(\d+)/, spelling) }));
const priceAs = (locale, options) =>
  changed(({ price }) => ({ price: price.toLocaleString(locale, options) }));
const clean = (await trainNoting(open(csv), { target })).model;

describe('a table as people save it', () => {
  const cases = [
    ['a byte-order mark', `\ufeff${csv}`],
    ['UTF-16', Buffer.from(`\ufeff${csv}`, 'utf16le')],
    ['Windows-1252', Buffer.from(csv, 'latin1')],
    ['semicolons and decimal commas', delimited(priceAs('de-DE'), ';')],
    ['tabs and decimal commas', delimited(priceAs('fr-FR'), '\t')],
    ['a currency and thousands', delimited(priceAs('en-US', { style: 'currency', currency: 'USD' }))],
    ['a title and empty rows', `Sales 2024\n\n${csv.replace('\n9,', '\n,,,,\n\n9,')}\n`],
    ['mixed line ends', csv.replace(/(yes)\n/g, '$1\r\n').replace('\n2,', '\r2,')],
    ['days first', delimited(dayAs('$3/$2/$1'))],
    ['months first', delimited(dayAs('$2/$3/$1'))],
    ['dotted dates', delimited(dayAs('$3.$2.$1'))],
    [
      'another order of columns',
      delimited(rows.map((row) => Object.fromEntries(Object.entries(row).reverse()))),
    ],
    ['JSON', JSON.stringify(rows), 'sales.json'],
    [
      'JSON Lines with spelt numbers',
      priceAs('de-DE')
        .map((row) => JSON.stringify(row))
        .join('\n'),
      'sales.jsonl',
    ],
  ];

  it.each(cases)('with %s trains the same model', async (_, content, name) => {
    const { model, warnings } = await trainNoting(open(content, name), { target });
    expect([model.fingerprint, warnings]).toEqual([clean.fingerprint, []]);
  });

  it.each([...cases, ['a header in capitals', csv.replace(/.*/, (header) => header.toUpperCase())]])(
    'with %s gets the same predictions',
    async (_, content, name) => {
      const predictions = [];
      for await (const prediction of predictStream(clean, await open(content, name)))
        predictions.push(prediction);
      expect(predictions).toEqual(rows.map((row) => clean.predict(row)));
    },
  );

  it('with dates that could be either way round is refused, until it is given the order', async () => {
    const early = changed((_, at) => ({ day: `0${1 + (at % 9)}/0${1 + (at % 4)}/2024` }));
    await expect(trainNoting(open(delimited(early)), { target })).rejects.toThrow(
      /line \d+, column "day": "0\d\/0\d\/2024" is ambiguous/,
    );
    const { model } = await trainNoting(early, { target, types: { day: 'date:day-first' } });
    expect(model.predict({ ...rows[0], day: '03/02/2024' })).toEqual(
      model.predict({ ...rows[0], day: '2024-02-03' }),
    );
  });
});

describe('cells', () => {
  const rawFeatures = async (text) => {
    const { model } = await trainNoting(open(text), { target: 'y' });
    const data = await Dataset.from(await open(text), model.space.featurizer);
    return Array.from(data, ({ features }) => byName(features));
  };

  it('that are empty are missing and not 0, and 1,5 between semicolons is 1.5', async () => {
    expect(await rawFeatures('x;y\n1,5;a\n;b\n0;a\n')).toEqual([
      { 'x@value': 1.5 },
      { 'x@value': Number.NaN, 'x@missing': 1 },
      { 'x@value': 0 },
    ]);
  });

  it('of 18 digits stay apart, and a stray quote is text', async () => {
    const [one, other] = ['123456789012345678', '123456789012345679'];
    const found = await rawFeatures(`account,part,y\n${one},19",a\n${other},tyre,b\n${one},tyre,b\n`);
    expect(found.slice(0, 2)).toEqual([
      { [`account@${one}`]: 1, 'part@19"': 1 },
      { [`account@${other}`]: 1, 'part@tyre': 1 },
    ]);
  });

  it('named __proto__ or constructor are ordinary, also after saving', async () => {
    const text = '__proto__,constructor,toString\n1,__proto__,constructor\n9,valueOf,__proto__\n';
    await saveModel(
      (await trainNoting(open(text), { target: 'toString' })).model,
      scratch.path('names.stemma'),
    );
    const model = await loadModel(scratch.path('names.stemma'));
    expect([...model.space.features]).toContain('__proto__@value');
    expect(model.predict(JSON.parse('{"__proto__": 9, "constructor": "valueOf"}')).label).toBe('__proto__');
  });

  it('of text without a single word do no harm', async () => {
    const { model } = await trainNoting(
      changed((_, at) => ({ note: at % 2 ? '. . . .' : '- - - -' })),
      { target },
    );
    expect([...model.space.features]).toEqual([...clean.space.features]);
  });

  it('of a category that is called "value" are not scaled as numbers', async () => {
    const { model } = await trainNoting(
      changed((_, at) => ({ range: at % 3 ? 'value' : 'finest' })),
      { target },
    );
    const data = await Dataset.like(model, [{ ...rows[0], range: 'value' }]);
    expect(byName(data.example(0).features)['range@value']).toBe(1);
  });
});

describe('bad input', () => {
  it.each([
    ['price', '12 kg', '"12 kg" is not a number'],
    ['day', '2024-02-30', '"2024-02-30" is not a date'],
    ['sold', '', 'The target is missing'],
    ['city', '"Bonn', 'The quote that opens this cell is never closed'],
  ])(
    'in the column %s stops the job at its place, or is skipped and counted',
    async (column, cell, cause) => {
      const text = withCell(column, cell);
      const message = `sales.csv line 41, column "${column}": ${cause}`;
      await expect(trainNoting(open(text), { target })).rejects.toThrow(message);
      const { model, warnings } = await trainNoting(open(text), { target, skipBadRows: true });
      expect(warnings).toEqual([expect.stringContaining(`Skipped 1 bad row:\n  ${message}`)]);
      expect(model.provenance.data).toMatchObject({ examples: 59, skipped: 1 });
      expect(model.fingerprint).toBe(
        (await trainNoting(rows.toSpliced(39, 1), { target })).model.fingerprint,
      );
    },
  );

  it.each([false, true])('names a column that the file lacks, with skipBadRows %s', async (skipBadRows) => {
    for (const column of ['price', 'sold']) {
      const text = delimited(rows.map(({ [column]: _, ...rest }) => rest));
      await expect(evaluate(clean, await open(text), { skipBadRows })).rejects.toThrow(
        new RegExp(`column "${column}".* lacks`),
      );
    }
  });

  it('is not an unseen category, which counts as a missing one', () => {
    expect(clean.predict({ ...rows[0], city: 'Oslo' })).toEqual(clean.predict({ ...rows[0], city: null }));
  });

  it('reports labels that look alike, and test labels that are new', async () => {
    const { warnings } = await trainNoting(open(withCell('sold', 'Yes')), { target });
    expect(warnings).toEqual([expect.stringContaining('"Yes", "yes" differ only in case')]);
    const notes = [];
    await evaluate(clean, await open(withCell('sold', 'maybe')), {
      onNote: ({ message }) => notes.push(message),
    });
    expect(notes).toEqual([expect.stringContaining('never predicted: "maybe"')]);
  });

  it.each([
    [{ target: 'sould' }, 'Did you mean "sold"'],
    [{}, 'Name the column to predict'],
    [{ target, types: { price: 'numbr' } }, 'Did you mean "number"'],
    [{ target, ignore: ['price', 'city', 'day'] }, 'no column to learn from'],
    [{ target, weight: target }, 'both the target and the weight'],
  ])('in the options %j is explained', (options, message) =>
    expect(train(rows, options)).rejects.toThrow(message),
  );
});

it('several targets are matched by name in another order', async () => {
  const table = Array.from({ length: 50 }, (_, x) => ({ x, up: 2 * x + 0.5, down: 100.5 - x }));
  const { model } = await trainNoting(table, { target: ['up', 'down'], settings: { epochs: 200 } });
  const swapped = await open(delimited(table.map(({ x, up, down }) => ({ down, x, up }))));
  expect((await evaluate(model, swapped)).metrics).toEqual((await evaluate(model, table)).metrics);
  expect(model.predict({ x: 10 }).values).toEqual({
    up: expect.closeTo(20.5, 0),
    down: expect.closeTo(90.5, 0),
  });
});

it('labels that a program wrote as 1.0 are the labels 1', async () => {
  const numbered = (suffix) =>
    open(delimited(changed(({ sold }) => ({ sold: Number(sold === 'yes') + suffix }))));
  const { model } = await trainNoting(numbered(''), { target });
  const accuracyOn = async (data) => (await evaluate(model, await data)).metrics.accuracy;
  expect(await accuracyOn(numbered('.0'))).toBe(await accuracyOn(numbered('')));
});

it('the units of a number do not matter to a linear model', async () => {
  const inMillionths = changed(({ price }) => ({ price: price * 1e6 + 5e9 }));
  const { model } = await trainNoting(inMillionths, { target });
  expect(model.predict(inMillionths[0]).probability).toBeCloseTo(clean.predict(rows[0]).probability, 4);
});

it('records may leave a key out, however late in the data', async () => {
  const many = sales(6000);
  const gap = (price) => many.with(5900, { ...many[5900], price });
  const absent = JSON.parse(JSON.stringify(gap(undefined)));
  const [one, other] = [await trainNoting(absent, { target }), await trainNoting(gap(null), { target })];
  expect(one.model.fingerprint).toBe(other.model.fingerprint);
});

it("options override a recipe's columns", async () => {
  const featurizer = {
    type: 'row-processor',
    fields: { city: 'category-field' },
    fieldPatterns: { 'price|id': 'number-field' },
    response: { type: 'label-response', column: 'sold' },
  };
  const { model } = await trainNoting(rows, { recipe: { featurizer }, target: 'city', ignore: ['id'] });
  expect([[...model.space.features], model.outputNames]).toEqual([
    ['price@value'],
    ['Köln', 'Orléans', 'São Paulo'],
  ]);
});
