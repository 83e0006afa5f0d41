import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { evaluate, train, writeModel } from '../../src/index.js';
import { loadModel, openData, reproduce, saveModel, trainStreaming } from '../../src/node/index.js';
import { Safetensors } from '../../src/store/safetensors.js';
import { examplesOf, scenarios } from '../conformance/scenarios.js';
import { commandPath, stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { projectRoot } from '../support/shared-data.js';
import { listening, topicTexts } from '../support/texts.js';

const scratch = scratchFolder();

// Three windows' worth, with each label after the other.
const sorted = topicTexts(120_000).sort((a, b) => a.output.localeCompare(b.output));
const file = scratch.write(
  'sorted.txt',
  sorted.map(({ input, output }) => `__label__${output} ${input}\n`).join(''),
);
const few = topicTexts(30);

/** Trains until a share of the windows is learned, and stops. */
function interrupted(data, options, share) {
  const controller = new AbortController();
  const onProgress = ({ stage, done, total }) =>
    stage === 'training' && done >= share * total && controller.abort();
  const training = trainStreaming(data, {
    ...options,
    checkpointSeconds: 0,
    signal: controller.signal,
    onProgress,
  });
  return expect(training).rejects.toThrow('aborted');
}

it('learns from a file that is sorted by label, alike on any number of threads', async () => {
  const options = { hashDimension: 4096, settings: { epochs: 1 } };
  const model = await trainStreaming(await openData(file), { ...options, threads: 3 });
  expect(model.features.size).toBeLessThanOrEqual(4096);
  expect(model.provenance.data.examples).toBe(sorted.length);
  expect((await evaluate(model, topicTexts(300, 2))).metrics.accuracy).toBeGreaterThan(0.99);
  expect((await reproduce(model, { threads: 1 })).reproduced).toBe(true);
});

it.each(['classify', 'multi-label', 'regress'])('streams a generator to %s', async (task) => {
  async function* generate() {
    yield* examplesOf(task, 3000);
  }
  const model = await trainStreaming(generate(), { task });
  const pairs = examplesOf(task, 200, { seed: 2 }).map(({ input, output }) => [output, model.predict(input)]);
  expect(model.provenance.data.examples).toBe(3000);
  expect(scenarios[task].score(pairs)).toBeGreaterThan(0.97);
});

it('streams a table with gaps, large numbers and text', async () => {
  const rows = topicTexts(600).map(({ input }, row) => ({
    note: input,
    stamp: row % 50 === 0 ? null : 1e12 + (row % 20) + 0.5,
    late: row % 20 >= 10 ? 'yes' : 'no',
  }));
  const model = await trainStreaming(rows, { target: 'late' });
  expect([...model.features].some((name) => name.startsWith('note@hash='))).toBe(true);
  expect([1.5, 18.5].map((time) => model.predict({ note: '', stamp: 1e12 + time }).label)).toEqual([
    'no',
    'yes',
  ]);
});

it.each([{}, { optimiser: 'adam', batchSize: 4 }, { optimiser: 'sgd' }])(
  'resumes exactly with %j',
  async (own) => {
    const options = { settings: { ...own, epochs: 6 } };
    const checkpoint = scratch.path(`${own.optimiser}.checkpoint`);
    await interrupted(few, { ...options, checkpoint }, 0.5);
    const { notes, options: listeners } = listening();
    const resumed = await trainStreaming(few, { ...options, ...listeners, checkpoint });
    expect(notes).toContain('Resuming from the checkpoint, 50% of the way through.');
    expect(resumed.fingerprint).toBe((await trainStreaming(few, options)).fingerprint);
  },
);

it('resumes from a checkpoint that was saved under other defaults, by its own recipe', async () => {
  const fixture = new URL('../fixtures/checkpoints/half-way.checkpoint', import.meta.url);
  const { recipe } = JSON.parse(new Safetensors(readFileSync(fixture)).metadata.position).origin;
  const unbroken = await trainStreaming(few, { recipe });
  const options = { hashDimension: 16, settings: { epochs: 4 } };
  expect(unbroken.fingerprint).not.toBe((await trainStreaming(few, options)).fingerprint);

  for (const same of [options, { recipe }]) {
    const checkpoint = scratch.path('released.checkpoint');
    copyFileSync(fixture, checkpoint);
    const { notes, options: listeners } = listening();
    const resumed = await trainStreaming(few, { ...same, ...listeners, checkpoint });
    expect(notes).toContain('Resuming from the checkpoint, 50% of the way through.');
    expect(resumed.fingerprint).toBe(unbroken.fingerprint);
  }
});

it("refuses the checkpoint of another parent's continuation", async () => {
  const checkpoint = scratch.path('continued.checkpoint');
  const [first, second] = [await trainStreaming(few), await trainStreaming(few.slice(2))];
  await interrupted(few, { from: first, checkpoint }, 0.5);
  await expect(trainStreaming(few, { from: second, checkpoint })).rejects.toThrow('from other options');
  const resumed = await trainStreaming(few, { from: first, checkpoint });
  expect(resumed.fingerprint).toBe((await trainStreaming(few, { from: first })).fingerprint);
});

it("refuses, and leaves alone, a file that is not this training's checkpoint", async () => {
  const checkpoint = scratch.path('refused.checkpoint');
  await interrupted(few, { checkpoint }, 0.1);
  const saved = readFileSync(checkpoint);
  await expect(trainStreaming(few.slice(1), { checkpoint })).rejects.toThrow('from other data');
  await expect(trainStreaming(few, { checkpoint, seed: 7 })).rejects.toThrow('from other options');
  expect(readFileSync(checkpoint)).toEqual(saved);
  for (const content of [saved.with(-9, saved.at(-9) ^ 1), saved.subarray(0, -1), 'my notes', '']) {
    const other = scratch.write('other', content);
    await expect(trainStreaming(few, { checkpoint: other })).rejects.toThrow(
      'not a checkpoint, or it is damaged',
    );
  }
});

it('refuses what cannot stream', async () => {
  await expect(trainStreaming(few, { learner: 'svm' })).rejects.toThrow('only "linear-sgd" can stream');
  await expect(trainStreaming(few, { recipe: { transformations: ['trim'] } })).rejects.toThrow(
    'all the data at once',
  );
  await expect(trainStreaming(few.slice(0, 1))).rejects.toThrow('at least two labels');
});

it('ends a killed run with the fingerprint of an unbroken one, and leaves nothing behind', async () => {
  const checkpoint = scratch.path('killed.checkpoint');
  const args = ['train', file, '--set', 'epochs=4', '--hash-dimension', '4096'];
  const env = { ...process.env, TMPDIR: scratch.write('temporary/.keep', '').replace('.keep', '') };
  const child = spawn(process.execPath, [commandPath, ...args, '--checkpoint', checkpoint], {
    env,
    stdio: 'ignore',
  });
  const exit = once(child, 'exit');
  while (!existsSync(checkpoint) && child.exitCode === null) await sleep(2);
  child.kill('SIGKILL');
  expect(await exit).toEqual([null, 'SIGKILL']);
  expect(readdirSync(env.TMPDIR)).toEqual(['.keep']);

  const resumed = stemma([...args, '--checkpoint', checkpoint, '--json']);
  expect(resumed.stderr).toContain('Resuming from the checkpoint');
  expect(JSON.parse(resumed.stdout).fingerprint).toBe(stemmaJson(args)[0].fingerprint);
  expect(existsSync(checkpoint)).toBe(false);
});

it('leaves the old model whole when it is killed during a save', async () => {
  const path = scratch.write('saves/model.stemma', '');
  const old = await train(few);
  await saveModel(old, path);
  const program = `
    import { writeFileSafely } from './dist/node/files.js';
    await writeFileSafely(process.argv[1], (function* () {
      yield new Uint8Array(1 << 20);
      process.kill(process.pid, 'SIGKILL');
    })());`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program, path], { cwd: projectRoot });
  expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
  expect(writeModel(await loadModel(path))).toEqual(writeModel(old));
});
