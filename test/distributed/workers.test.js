import { connect } from 'node:net';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { connectWorkers } from '../../src/distributed/index.js';
import { crossValidate, predictStream, train } from '../../src/index.js';
import { openData, saveModel } from '../../src/node/index.js';
import { examplesOf } from '../conformance/scenarios.js';
import { eventually, hasPeers, listen, redisUrl, startCommand, testQueue } from '../support/redis.js';
import { scratchFolder } from '../support/scratch.js';
import { listening, topicTexts } from '../support/texts.js';

import { OwnBayes, Words } from './plugin.js';

const PLUGIN = fileURLToPath(new URL('plugin.js', import.meta.url));
const scratch = scratchFolder();
const texts = topicTexts(90);
const bayes = { learner: 'naive-bayes', folds: 3, threads: 1 };

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Freezes a worker at a moment when it holds a step, which it therefore never hands in. */
async function freezeMidStep({ child }, { queue }) {
  await eventually(async () => {
    child.kill('SIGCONT');
    await eventually(async () => expect(await queue.getActiveCount()).toBe(1));
    child.kill('SIGSTOP');
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(await queue.getActiveCount()).toBe(1);
  });
}

/** Runs a command on two workers, of which the first is killed with a step in hand. */
async function runWithOneKilled(args) {
  const served = testQueue();
  const victim = await served.startWorker({ lease: 2 });
  const command = startCommand([...args, ...served.flags]);
  await freezeMidStep(victim, served);
  const [{ id }] = await served.queue.getActive();
  const survivor = await served.startWorker({ lease: 2 });
  victim.child.kill('SIGKILL');
  const result = await command.ended;

  const events = (await served.redis.xrange(`stemma:${served.name}:events`, '-', '+')).map(
    ([, fields]) => fields,
  );
  const history = events.filter((fields) => fields.includes(id)).map(([, event]) => event);
  expect(history).toContain('stalled');
  expect(history.filter((event) => event === 'completed')).toHaveLength(1);
  survivor.child.kill('SIGTERM');
  expect((await survivor.ended).status).toBe(0);
  return result;
}

/** A way to the test server that can be cut. */
async function relay() {
  const { hostname, port } = new URL(redisUrl);
  const server = await listen((socket) => {
    const upstream = connect(Number(port), hostname).on('error', () => socket.destroy());
    socket.on('close', () => upstream.destroy());
    socket.pipe(upstream).pipe(socket);
  });
  return { ...server, url: Object.assign(new URL(redisUrl), { host: `127.0.0.1:${server.port}` }).href };
}

describe.skipIf(!hasPeers || !redisUrl)('workers on Redis', () => {
  const csv = (rows) =>
    `id,text,label\n${rows.map(({ input, output }, id) => `${id},${input},${output}\n`).join('')}`;
  const [small, large] = [
    scratch.write('small.csv', csv(topicTexts(300))),
    scratch.write('large.csv', csv(topicTexts(12_000, 2))),
  ];
  const modelPath = scratch.path('topics.stemma');
  beforeAll(async () => saveModel(await train(texts), modelPath));

  it('gives the leaderboard and model of a local run, though one of two workers is killed', async () => {
    const args = [
      'tune',
      small,
      '--target',
      'label',
      '--search',
      'cost=0.01,1',
      '--search',
      'ngram=1,2',
      '--json',
    ];
    const shared = await runWithOneKilled(args);
    const local = await startCommand(args).ended;
    expect(shared.status, shared.stderr).toBe(0);
    expect(JSON.parse(shared.stdout).leaderboard.trials).toHaveLength(4);
    expect(shared.stdout).toBe(local.stdout);
  });

  it('predicts every row once and in order, though one of two workers is killed', async () => {
    const args = ['predict', modelPath, large, '--keep', 'id'];
    const shared = await runWithOneKilled(args);
    expect(shared.status, shared.stderr).toBe(0);
    const ids = shared.stdout
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => Number.parseInt(line, 10));
    expect(ids).toEqual(Array.from({ length: 12_000 }, (_, id) => id));
    expect(shared.stdout).toBe((await startCommand(args).ended).stdout);
  });

  it('matches local results for each task, places bad rows, and leaves no data behind', async () => {
    const served = testQueue();
    await served.startWorker();
    const workers = await connectWorkers(redisUrl, { queue: served.name });
    for (const task of ['classify', 'multi-label', 'regress', 'cluster', 'anomaly', 'tag']) {
      const [data, options] = [examplesOf(task, 24), { task, folds: 2, threads: 1 }];
      expect(await crossValidate(data, { ...options, workers })).toEqual(await crossValidate(data, options));
      const model = await train(data, { task });
      expect(await collect(predictStream(model, data, { workers }))).toEqual(
        await collect(predictStream(model, data)),
      );
    }

    const model = await train(
      Array.from({ length: 20 }, (_, size) => ({ size, big: size > 9 })),
      { target: 'big' },
    );
    const rows = await openData(scratch.write('sizes.csv', 'size\n1\n2\nthree\n15\n'), { model });
    await expect(collect(predictStream(model, rows, { workers }))).rejects.toThrow(
      /sizes.csv line 4, column "size": "three"/,
    );
    const [here, there] = [listening(), listening()];
    expect(
      await collect(predictStream(model, rows, { ...there.options, workers, skipBadRows: true })),
    ).toEqual(await collect(predictStream(model, rows, { ...here.options, skipBadRows: true })));
    expect(there.notes).toEqual(here.notes);
    expect(await served.parcels()).toEqual([]);
  });

  it('refuses data whose SHA-256 has changed, data that is gone, and another version', async () => {
    const served = testQueue();
    await served.startWorker();
    const workers = await connectWorkers(redisUrl, { queue: served.name });
    const spoilt = async (spoil) => {
      await served.queue.pause();
      const outcome = crossValidate(texts, { ...bayes, workers }).catch((error) => error);
      await eventually(async () => expect(await served.queue.count()).toBe(3));
      for (const job of await served.queue.getJobs())
        await spoil(`stemma:${served.name}:parcel:${job.data.setup.id}:0`, job);
      await served.queue.resume();
      return (await outcome).message;
    };
    expect(await spoilt((key) => served.redis.setrange(key, 500, 'changed'))).toMatch(
      /its SHA-256 is \w{64}, not/,
    );
    expect(await spoilt((key) => served.redis.del(key))).toMatch(/no longer there/);
    expect(await spoilt((_, job) => job.updateData({ ...job.data, version: '0.0.1' }))).toMatch(
      /one version/,
    );
  });

  it('takes its work back when it is interrupted', async () => {
    const served = testQueue();
    const command = startCommand(['cross-validate', small, '--target', 'label', ...served.flags]);
    await eventually(async () => expect(await served.queue.count()).toBe(5));
    command.child.kill('SIGINT');
    expect((await command.ended).signal).toBe('SIGINT');
    expect([await served.queue.count(), await served.parcels()]).toEqual([0, []]);
  });

  it('warns and then fails if no worker comes', async () => {
    const workers = await connectWorkers(redisUrl, { queue: testQueue().name, waitSeconds: 2 });
    const { notes, options } = listening();
    await expect(crossValidate(texts, { ...bayes, ...options, workers })).rejects.toThrow(
      /No worker.*stemma worker/,
    );
    expect(notes.at(-1)).toMatch(/Waiting up to 2 seconds/);
  });

  it('fails if Redis is lost in the middle, whereas a worker reconnects', async () => {
    const [served, way] = [testQueue(), await relay()];
    const command = startCommand([
      'cross-validate',
      small,
      '--target',
      'label',
      '--redis',
      way.url,
      '--queue',
      served.name,
    ]);
    await eventually(async () => expect(await served.queue.count()).toBe(5));
    way.cut();
    const { status, stderr } = await command.ended;
    expect([status, stderr.trim().split('\n').at(-1)]).toEqual([
      1,
      expect.stringMatching(/^error: The work through Redis at/),
    ]);

    await served.queue.drain();
    const worker = await served.startWorker({ url: way.url });
    way.cut();
    await eventually(() => expect(worker.output.stderr).toMatch(/is back/));
    const workers = await connectWorkers(redisUrl, { queue: served.name });
    expect((await crossValidate(texts, { ...bayes, workers })).folds).toHaveLength(3);
  });

  it("takes a user's classes from a plug-in, and names the one that it lacks", async () => {
    // The plug-in extends the built library.
    const { crossValidate, predictStream, train } = await import('stemma');
    const recipe = { featurizer: new Words() };
    const own = { ...bayes, recipe, learner: new OwnBayes() };
    const [local, model] = [await crossValidate(texts, own), await train(texts, { recipe })];
    const [plain, equipped] = [testQueue(), testQueue()];
    await Promise.all([plain.startWorker(), equipped.startWorker({ more: ['--plugin', PLUGIN] })]);

    let workers = await connectWorkers(redisUrl, { queue: equipped.name });
    expect(await crossValidate(texts, { ...own, workers })).toEqual(local);
    expect(await collect(predictStream(model, texts, { workers }))).toEqual(
      await collect(predictStream(model, texts)),
    );

    workers = await connectWorkers(redisUrl, { queue: plain.name });
    expect(await crossValidate(texts, { ...bayes, recipe, workers })).toEqual(local);
    await expect(crossValidate(texts, { ...own, workers })).rejects.toThrow(/cannot make "words".*--plugin/);
    await expect(collect(predictStream(model, texts, { workers }))).rejects.toThrow(
      /cannot make "words".*--plugin/,
    );
  });

  it('logs in with a password as people paste it, and never repeats a wrong one', async () => {
    const { name, redis } = testQueue();
    const [password, { host }] = ['p@ss/w#rd%', new URL(redisUrl)];
    await redis.acl('SETUSER', name, 'on', `>${password}`, '~stemma:*', '+@all');
    try {
      await connectWorkers(`redis://${name}:${password}@${host}`);
      await connectWorkers(`redis://${name}:${encodeURIComponent(password)}@${host}/0`);
      const env = { STEMMA_REDIS_PASSWORD: 'hunter2' };
      const { status, stderr } = await startCommand(
        ['worker', '--redis', `redis://${name}:@${host}`, '--debug'],
        env,
      ).ended;
      expect([status, stderr]).toEqual([1, expect.stringContaining('refuses the user or the password')]);
      expect(stderr).not.toContain('hunter2');
    } finally {
      await redis.acl('DELUSER', name);
    }
  });
});
