import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectMock } from '../../src/enclave/index.js';
import { EnclaveCatalog } from '../../src/enclave/server/enclave-catalog.js';
import {
  centroidsOf,
  evaluate,
  explain,
  GaussianClusterSource,
  IdxFormat,
  LinearSGDTrainer,
  openBytes,
  predictStream,
  Recipe,
  TokenPipeline,
  train,
  WhitespaceTokenizer,
} from '../../src/index.js';
import { FileSource, openData, reproduce } from '../../src/node/index.js';
import { inspectData } from '../../src/workflow/inspect-data.js';
import { scratchFolder } from '../support/scratch.js';
import { messages, startEndlessTraining, tickets } from './examples.js';

const scratch = scratchFolder();
const csv = (rows) =>
  ['subject,plan,team', ...rows.map((row) => `${row.subject},${row.plan},${row.team}`)].join('\n');

async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

let enclave;
beforeAll(async () => {
  enclave = await connectMock();
});
afterAll(() => enclave.close());

describe('an upload gives the model and the hash of the data that local training gives', () => {
  async function expectSame(remoteData, localData, options) {
    const [remote, local] = [await enclave.train(remoteData, options), await train(localData, options)];
    expect(remote.fingerprint).toBe(local.fingerprint);
    expect(remote.provenance.data.sha256).toBe(local.provenance.data.sha256);
  }
  const expectSameAt = async (path, options, reading) =>
    expectSame(await enclave.upload(path, reading), await openData(path, reading), options);

  it('for rows with dates and missing numbers', () => expectSame(tickets(), tickets(), { target: 'team' }));

  it('for a gzipped file', () =>
    expectSameAt(scratch.write('a.csv.gz', gzipSync(csv(tickets()))), { target: 'team' }));

  it('for a file of several chunks, with options for reading it', async () => {
    const lines = messages(300).map(({ input, output }) => `${output}|${input} ${'padding '.repeat(1200)}`);
    const reading = { header: ['label', 'text'], delimiter: '|' };
    await expectSameAt(scratch.write('large.txt', lines.join('\n')), { target: 'label' }, reading);
  });

  it('for a folder with nested, empty, Latin-1, gzipped and stray files', async () => {
    for (const [row, { input, output }] of messages(30).entries())
      scratch.write(`mail/${output}/${row % 2}/${row}`, input);
    scratch.write('mail/sales/empty', '');
    scratch.write('mail/sales/latin', Buffer.from('un devis pour le café, déjà payé', 'latin1'));
    scratch.write('mail/sales/packed.gz', gzipSync('a quote for seats'));
    scratch.write('mail/sales/.DS_Store', 'stray');
    await expectSameAt(scratch.path('mail'));
  });

  it('for IDX images with their file of labels', async () => {
    const pixels = Array.from({ length: 40 }, (_, at) => (at * 37) % 256);
    const path = scratch.write(
      'x-images-idx3-ubyte',
      Buffer.from([0, 0, 8, 2, 0, 0, 0, 20, 0, 0, 0, 2, ...pixels]),
    );
    const labels = pixels.slice(0, 20).map((pixel) => pixel % 2);
    scratch.write('x-labels-idx1-ubyte', Buffer.from([0, 0, 8, 1, 0, 0, 0, 20, ...labels]));
    await expectSameAt(path, { task: 'classify' });
    const unsettled = new FileSource({ path, format: new IdxFormat() });
    await expectSame(unsettled, unsettled, { task: 'classify' });
  });

  it('for bytes, an iterator and tagged sequences', async () => {
    const bytes = await openBytes('t.csv', Buffer.from(csv(tickets())));
    await expectSame(bytes, bytes, { target: 'team' });
    await expectSame(messages().values(), messages().values());
    const tagged = ['Ana', 'Bo', 'Cy'].map((name) => ({ tokens: ['hi', name], tags: ['O', 'B-PER'] }));
    await expectSame(tagged, tagged, { task: 'tag' });
  });

  it('for generated vectors, which go as samples', async () => {
    const source = new GaussianClusterSource({ examples: 1500 });
    expect((await enclave.train(source)).fingerprint).toBe((await train(source)).fingerprint);
  });

  it('with components, a recipe, settings and validation data', async () => {
    const recipe = new Recipe({ featurizer: new TokenPipeline({ ngram: 2 }) });
    const learner = new LinearSGDTrainer({ epochs: 2 });
    const options = { recipe, learner, settings: { l2: 0.01 }, seed: 7, validation: messages(9, 2) };
    await expectSame(messages(), messages(), options);
  });
});

describe('a remote model', () => {
  let [remote, local] = [];
  beforeAll(async () => {
    [remote, local] = [
      await enclave.train(tickets(), { target: 'team' }),
      await train(tickets(), { target: 'team' }),
    ];
  });

  it('predicts as the local one does, singly, in batches and on a stream', async () => {
    const rows = tickets(1100, 2);
    expect(await remote.predict(rows[0])).toEqual(local.predict(rows[0]));
    expect(await remote.predictAll(rows)).toEqual(await local.predictAll(rows));
    expect(await all(remote.predictStream(rows))).toEqual(await all(predictStream(local, rows)));
  });

  it('streams predictions that take several batches', async () => {
    const texts = Array.from({ length: 300 }, (_, row) => ({ input: `w${row}`, output: `label ${row}` }));
    const model = await enclave.train(texts, { learner: 'naive-bayes' });
    const batches = [];
    const onProgress = ({ stage, done }) => stage === 'predicting' && batches.push(done);
    const predictions = await all(model.predictStream(texts, { onProgress }));
    expect(predictions.map(({ label }) => label)).toEqual(texts.map(({ output }) => output));
    expect(batches).toHaveLength(2);
  });

  it('names the row of a bad input, beyond the first batch too', async () => {
    const rows = tickets(1100).with(1050, { ...tickets()[1], seats: 'many' });
    await expect(remote.predictAll(rows)).rejects.toMatchObject({ code: 'BAD_DATA', place: { row: 1051 } });
  });

  it('is evaluated as the local one is, with a confusion matrix', async () => {
    const test = tickets(30, 3).with(0, { ...tickets()[0], team: 'sales' });
    const [there, here] = [await remote.evaluate(test), await evaluate(local, test)];
    expect(there.metrics).toEqual(here.metrics);
    expect(String(there)).toBe(String(here));
    expect(there.toJSON().details).toEqual(here.toJSON().details);
    expect(there.confusion.toArray()).toEqual(here.confusion.toArray());
    expect(there.confusion.count('sales', 'billing')).toBe(1);
  });

  it('is explained as the local one is', async () => {
    const options = { samples: 200, features: 3, tokenizer: new WhitespaceTokenizer() };
    expect(await remote.explain(tickets()[1], options)).toEqual(await explain(local, tickets()[1], options));
  });

  it('is downloaded whole, and can be reproduced here', async () => {
    const model = await remote.download();
    expect((await reproduce(model, { data: tickets() })).reproduced).toBe(true);
    await expect(reproduce(model)).rejects.toThrow(/Give it again/);
    const many = Array.from({ length: 40 }, (_, row) => ({
      input: Array.from({ length: 1000 }, (_, word) => `w${row}x${word}`).join(' '),
      output: `label ${row}`,
    }));
    const large = await enclave.train(many, { learner: 'naive-bayes' });
    expect(large.byteLength).toBeGreaterThan(4 << 20);
    expect((await large.download()).fingerprint).toBe(large.fingerprint);
  });

  it('gives its centroids', async () => {
    const options = { settings: { clusters: 5 } };
    const model = await enclave.train(new GaussianClusterSource(), options);
    expect(await model.centroids({ top: 1 })).toEqual(
      centroidsOf(await train(new GaussianClusterSource(), options), { top: 1 }),
    );
    await expect(remote.centroids()).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  });
});

describe('the client', () => {
  it('gets statistics of data, and descriptions of trainers', async () => {
    const path = scratch.write('t.csv', csv(tickets()));
    const report = await enclave.inspect(await enclave.upload(path), { target: 'team' });
    expect(report).toEqual(await inspectData(await openData(path), { target: 'team' }));
    const description = await enclave.describe({ type: 'linear-sgd', epochs: 3 });
    expect(description.config).toEqual(new LinearSGDTrainer({ epochs: 3 }).toJSON());
    expect(description.options.map(({ name }) => name)).toContain('optimiser');
  });

  it("hears notes and progress, and gets the library's errors with their places", async () => {
    const [notes, stages] = [[], new Set()];
    await enclave.train(messages(), {
      onNote: ({ message }) => notes.push(message),
      onProgress: ({ stage }) => stages.add(stage),
    });
    expect(notes).toContain('The learner is linear-svm.');
    expect([...stages]).toEqual(expect.arrayContaining(['uploading', 'reading', 'training']));
    const upload = await enclave.upload(scratch.write('gap.csv', `${csv(tickets(9))}\nhello,pro,`), {
      name: 'gap.csv',
    });
    await expect(enclave.train(upload, { target: 'team' })).rejects.toMatchObject({
      place: { file: 'gap.csv', line: 11 },
    });
  });

  it('lists, finds and deletes objects, and keeps no upload that a call made for itself', async () => {
    await enclave.clear();
    const upload = await enclave.upload(messages());
    const model = await enclave.train(messages());
    await model.evaluate(messages());
    await expect(enclave.train(messages(), { learner: 'none' })).rejects.toThrow(/unknown trainer/);
    expect((await enclave.list()).map(({ kind, id }) => [kind, id])).toEqual([
      ['upload', upload.id],
      ['model', model.id],
    ]);
    expect((await enclave.findModel(model.id)).fingerprint).toBe(model.fingerprint);
    await (await enclave.findUpload(upload.id)).delete();
    await model.delete();
    await expect(model.predict('card')).rejects.toThrow(/no model/);
    await expect(enclave.train(upload)).rejects.toThrow(/no upload/);
  });

  it('cancels training, and answers more calls than can be under way meanwhile', async () => {
    const model = await enclave.train(messages());
    const controller = new AbortController();
    const { outcome } = await startEndlessTraining(enclave, { signal: controller.signal });
    const predictions = await Promise.all(messages(40).map(({ input }) => model.predict(input)));
    expect(predictions.map(({ label }) => label)).toEqual(messages(40).map(({ output }) => output));
    controller.abort(new Error('Enough.'));
    expect((await outcome).message).toBe('Enough.');
    expect((await model.predict('refund')).label).toBe('billing');
  });

  it('fails only the call whose listener throws', async () => {
    const onNote = () => {
      throw new Error('From the listener.');
    };
    await expect(enclave.train(messages(), { onNote })).rejects.toThrow('From the listener.');
    expect((await enclave.describe('svm')).type).toBe('linear-svm');
  });

  it('refuses what cannot be sent, and goes on', async () => {
    await expect(enclave.train('tickets.csv')).rejects.toThrow(/enclave.upload\(path\)/);
    await expect(enclave.train(messages(), { targt: 'team' })).rejects.toThrow(/Did you mean "target"/);
    await expect(enclave.train(messages(), { seed: 'one' })).rejects.toThrow(
      /train.seed: expected number, not "one"/,
    );
    await expect(enclave.train(messages(), { components: [TokenPipeline] })).rejects.toThrow(
      /function cannot be sent/,
    );
    await expect(enclave.upload(['x'.repeat(33 << 20)])).rejects.toMatchObject({ code: 'LIMIT' });
    expect((await enclave.describe('svm')).type).toBe('linear-svm');
  });
});

describe('a recipe in the enclave', () => {
  it('names an upload, and is extracted so that it trains the same model again', async () => {
    await enclave.upload(messages(9), { name: 'mail' });
    await enclave.upload(messages(30), { name: 'mail' });
    const byName = await enclave.train({ recipe: { source: { type: 'upload', name: 'mail' } } });
    expect(byName.provenance.data.examples).toBe(30);
    const first = await enclave.train(await enclave.upload(messages(12), { name: 'mail' }));
    await enclave.upload(messages(15), { name: 'mail' });
    expect((await enclave.train({ recipe: await first.recipe() })).fingerprint).toBe(first.fingerprint);
  });

  const own = () => scratch.write('outside.csv', csv(tickets()));
  it.each([
    ['a file', () => ({ source: { type: 'file', path: own(), format: 'delimited' } })],
    ['a folder', () => ({ source: { type: 'directory', path: scratch.path() } })],
    ['a database', () => ({ source: { type: 'sql', database: scratch.path('a.db'), query: 'SELECT 1' } })],
    [
      'a file inside another source',
      () => ({ source: { type: 'text-column', table: { type: 'file', path: own() } } }),
    ],
    ['an encoder', () => ({ featurizer: { type: 'bert', model: scratch.path('encoder') } })],
    [
      'word vectors by reference',
      () => ({ components: { a: { type: 'word-vectors', path: own() } }, featurizer: { ref: 'a' } }),
    ],
  ])('cannot name %s', async (_, recipe) => {
    await expect(enclave.train({ recipe: recipe() })).rejects.toThrow(/which an enclave does not do/);
  });

  it("cannot reach the disk through an upload's name or format", async () => {
    await expect(enclave.train({ recipe: { source: { type: 'upload', name: own() } } })).rejects.toThrow(
      /no upload named/,
    );
    const { name } = await enclave.upload(
      scratch.write('i.idx', Buffer.from([0, 0, 8, 2, 0, 0, 0, 1, 0, 0, 0, 1, 5])),
    );
    const labels = scratch.write('l.idx', Buffer.from([0, 0, 8, 1, 0, 0, 0, 1, 1]));
    const source = { type: 'upload', name, format: { type: 'idx', labels } };
    await expect(enclave.train({ recipe: { source } })).rejects.toThrow(/is not there/);
  });

  it('has no component with an option that points outside', () => {
    const names = new EnclaveCatalog()
      .classes()
      .flatMap(({ definition }) => Object.keys(definition.options ?? {}));
    expect(names.length).toBeGreaterThan(100);
    expect(names.filter((name) => /^(path|file|folder|url|database|query|model|cache)$/.test(name))).toEqual(
      [],
    );
  });
});

describe("a client's limits", () => {
  it('bound its storage and objects, and deleting makes room', async () => {
    const small = await connectMock({ limits: { storageMegabytes: 2, objects: 2 } });
    const text = (mebibytes) => ['x'.repeat(mebibytes * 2 ** 20)];
    const first = await small.upload(text(1.5));
    await expect(small.upload(text(1))).rejects.toThrow(/can store 2 MiB/);
    await first.delete();
    await small.upload(text(1));
    await small.upload(text(0));
    await expect(small.upload(text(0))).rejects.toThrow(/can hold 2 objects/);
    await small.close();
    await expect(small.list()).rejects.toThrow(/has been closed/);
  });
});
