import { describe, expect, it } from 'vitest';
import {
  BinaryResponseProcessor,
  CategoryFieldProcessor,
  ConjunctionProcessor,
  Dataset,
  DateExtractor,
  DeduplicateProcessor,
  FeatureProcessor,
  FieldExtractor,
  FieldProcessor,
  FloatExtractor,
  IntegerExtractor,
  LabelResponseProcessor,
  LinearSGDTrainer,
  MultiLabelResponseProcessor,
  NumberFieldProcessor,
  QuantileResponseProcessor,
  RegressionResponseProcessor,
  ResponseProcessor,
  RowProcessor,
  StringExtractor,
  TextFieldProcessor,
  UNKNOWN,
} from '../../src/index.js';
import { loadModel, saveModel } from '../../src/node/index.js';
import { scratchFolder } from '../support/scratch.js';
import { byName, open } from './tables.js';

const scratch = scratchFolder();
const [number, category] = [new NumberFieldProcessor(), new CategoryFieldProcessor()];
const examplesOf = async (data, options) => [...(await Dataset.from(await data, new RowProcessor(options)))];

describe('columns', () => {
  const rows = new RowProcessor({ fields: { 'unit price': number, city: category } });

  it('are found in any order, case and spacing', () => {
    expect(byName(rows.features({ CITY: 'Bonn', other: 1, Unit_Price: 2 }))).toEqual({
      'city@Bonn': 1,
      'unit price@value': 2,
    });
  });

  it('are named where they are lacking, or could be either of two', () => {
    expect(() => rows.features({ city: 'Bonn' })).toThrow('needs the column "unit price"');
    expect(() => rows.features({ cty: 'Bonn', 'unit price': 1 })).toThrow('misspelt as "cty"');
    expect(() => rows.features({ City: 'a', CITY: 'b', 'unit price': 1 })).toThrow('any of "City"');
  });

  it('are taken by patterns only if they have no other role', async () => {
    const [example] = await examplesOf([{ x1: 1, x2: 2, x3: 3, xw: 4, xy: 'a', ax1: 5 }], {
      fields: { x2: category },
      fieldPatterns: { 'x.*': number },
      weight: new FloatExtractor({ column: 'xw' }),
      response: new LabelResponseProcessor({ column: 'xy' }),
    });
    expect(byName(example.features)).toEqual({ 'x1@value': 1, 'x2@2': 1, 'x3@value': 3 });
  });

  it('that a pattern found in training are needed afterwards', async () => {
    const data = await Dataset.from(
      [{ x1: 1, x2: 2 }],
      new RowProcessor({ fieldPatterns: { 'x.': number } }),
    );
    await expect(Dataset.like(data, await open('x1,z\n1,2\n'))).rejects.toThrow('needs the column "x2"');
  });

  it.each([
    [{ fieldPatterns: { 'y.*': number } }, 'matches the whole name of none'],
    [{ fieldPatterns: { 'x.*': number, '.*1': number } }, 'matches more than one'],
    [{ fieldPatterns: { '(': number } }, 'not a regular expression'],
    [{ fields: { x1: number }, weight: new FloatExtractor({ column: 'wieght' }) }, 'Did you mean "weight"'],
    [{ fields: { label: category } }, 'cannot be a feature'],
  ])('are checked against the options: case %#', async (options, message) => {
    const response = new LabelResponseProcessor({ column: 'label' });
    const data = [{ x1: 1, weight: 1, label: 'a' }];
    await expect(examplesOf(data, { response, ...options })).rejects.toThrow(message);
  });

  it('of nested objects have dotted names', () => {
    const nested = new RowProcessor({ fields: { 'address.city': category } });
    expect(byName(nested.features({ address: { city: 'Bonn' } }))).toEqual({ 'address.city@Bonn': 1 });
    expect(nested.features({ address: null })).toEqual([]);
  });
});

describe('feature processors', () => {
  const fields = { note: new TextFieldProcessor(), plan: category, seats: number };
  const featuresOf = (processor) =>
    byName(
      new RowProcessor({ fields, featureProcessors: [processor] }).features({
        note: 'a b a',
        plan: 'pro',
        seats: 3,
      }),
    );
  const plain = { 'note@1-N=a': 2, 'note@1-N=b': 1, 'plan@pro': 1, 'seats@value': 3 };

  it('leave one feature of each name', () => {
    expect(featuresOf(new DeduplicateProcessor())).toEqual({ ...plain, 'note@1-N=a': 1 });
    expect(featuresOf(new DeduplicateProcessor({ keep: 'sum' }))).toEqual(plain);
  });

  it('add each product once', () => {
    expect(featuresOf(new ConjunctionProcessor({ left: '.*', right: '(plan|seats)@.*' }))).toEqual({
      ...plain,
      '(note@1-N=a & plan@pro)': 2,
      '(note@1-N=a & seats@value)': 6,
      '(note@1-N=b & plan@pro)': 1,
      '(note@1-N=b & seats@value)': 3,
      '(plan@pro & seats@value)': 3,
    });
  });
});

describe('responses', () => {
  const outputsOf = async (response, rows) =>
    (await examplesOf(rows, { response })).map(({ output }) => output);
  const cells = (...values) => values.map((y) => ({ y }));

  it('are unknown in a row without a target', async () => {
    const rows = [...cells(' a ', 2, ''), { x: 1 }];
    expect(await outputsOf(new LabelResponseProcessor({ column: 'y' }), rows)).toEqual([
      'a',
      '2',
      UNKNOWN,
      UNKNOWN,
    ]);
  });

  it('set some values against the others', async () => {
    const response = new BinaryResponseProcessor({ column: 'y', positive: ['good', '1'] });
    expect(await outputsOf(response, cells('Good', 1, 'bad', 'NA'))).toEqual(['1', '1', '0', UNKNOWN]);
  });

  it('are bands that include their upper bound', async () => {
    const cuts = QuantileResponseProcessor.cutsOf([9, 1, 5, 3, 7]);
    expect(cuts).toEqual([3, 5, 7]);
    const response = new QuantileResponseProcessor({ column: 'y', cuts });
    expect(await outputsOf(response, cells(-1, 3, '3.5', 7, 8))).toEqual(['q1', 'q1', 'q2', 'q3', 'q4']);
  });

  it('are several labels, from a list or from flags', async () => {
    const listed = new MultiLabelResponseProcessor({ column: 'y', separator: '|' });
    expect(await outputsOf(listed, cells('b|a', ['a'], ''))).toEqual([['a', 'b'], ['a'], []]);
    const flagged = new MultiLabelResponseProcessor({ columns: ['a', 'b'] });
    expect(await outputsOf(flagged, [{ a: 'x', b: 0 }])).toEqual([['a']]);
    await expect(outputsOf(flagged, [{ a: 1, b: 2 }])).rejects.toThrow('column "b"');
  });

  it('are all of several numbers or none', async () => {
    const response = new RegressionResponseProcessor({ columns: ['a', 'b'] });
    expect(await outputsOf(response, [{ b: '2.5', a: 1 }])).toEqual([{ a: 1, b: 2.5 }]);
    await expect(outputsOf(response, [{ a: 1, b: null }])).rejects.toThrow('column "b"');
  });
});

describe('extractors', () => {
  it('give typed metadata, and leave an 18-digit identifier unchanged', async () => {
    const csv = 'id,n,f,at\n123456789012345678,7,0.25,3 Feb 24 at 4:05 PM\n';
    const metadata = {
      text: new StringExtractor({ column: 'id' }),
      long: new IntegerExtractor({ column: 'id' }),
      short: new IntegerExtractor({ column: 'n' }),
      float: new FloatExtractor({ column: 'f' }),
      date: new DateExtractor({ column: 'at', pattern: "d MMM yy 'at' h:mm a" }),
    };
    expect((await examplesOf(open(csv), { metadata }))[0].metadata).toEqual({
      text: '123456789012345678',
      long: '123456789012345678',
      short: 7,
      float: 0.25,
      date: new Date('2024-02-03T16:05Z'),
    });
  });

  it('refuse a negative weight, and a fraction for an integer', async () => {
    const weight = new FloatExtractor({ column: 'w' });
    await expect(examplesOf([{ w: -1 }], { weight })).rejects.toThrow('column "w": The weight -1');
    const metadata = { w: new IntegerExtractor({ column: 'w' }) };
    await expect(examplesOf([{ w: '1.5' }], { metadata })).rejects.toThrow('not an exact whole number');
  });
});

it("users' own parts of all four kinds train, and are saved and loaded", async () => {
  class Domain extends FieldProcessor {
    static definition = { type: 'domain', help: 'A domain.' };
    process(cell, sink) {
      sink.add(cell.split('@')[1]);
    }
  }
  class Count extends FeatureProcessor {
    static definition = { type: 'count', help: 'Counts features.' };
    process(features) {
      return [...features, { name: 'count', value: features.length }];
    }
  }
  class Profit extends ResponseProcessor {
    static definition = { type: 'profit', help: 'Gain or loss.' };
    task = 'classify';
    process(row) {
      return row.get('paid') > row.get('cost') ? 'gain' : 'loss';
    }
  }
  class Turnover extends FieldExtractor {
    static definition = { type: 'turnover', help: 'Both sums.' };
    extract(row) {
      return row.get('paid') + row.get('cost');
    }
  }
  const rows = new RowProcessor({
    fields: { email: new Domain() },
    featureProcessors: [new Count()],
    response: new Profit(),
    weight: new Turnover(),
  });
  const orders = [
    { email: 'a@one.example', paid: 2, cost: 1 },
    { email: 'b@two.example', paid: 1, cost: 3 },
  ];
  const data = await Dataset.from(orders, rows);
  expect(byName(data.example(0).features)).toEqual({ 'email@one.example': 1, count: 1 });
  expect(data.example(0)).toMatchObject({ output: 'gain', weight: 3 });

  await saveModel(await new LinearSGDTrainer().train(data), scratch.path('own.stemma'));
  const model = await loadModel(scratch.path('own.stemma'), {
    components: [Domain, Count, Profit, Turnover],
  });
  expect(model.predict({ email: 'c@two.example' }).label).toBe('loss');
});
