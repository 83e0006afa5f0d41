// Training in an enclave beside training here. Host and enclave are processes on loopback, and they share
// this machine's cores with the client.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, createClientKey, startSimulation } from 'stemma/enclave';
import { newsgroups } from '../../test/support/shared-data.js';
import { defaultRuns, measure, median, printTable, stemma, times } from '../measure.js';

const { train, test } = newsgroups();
const folder = mkdtempSync(join(tmpdir(), 'stemma-bench-'));
const key = createClientKey();
writeFileSync(join(folder, 'client.pem'), key.privateKey);

/** The enclave is new for every run, so that its process for the client starts cold, as the local command does. */
async function withSimulation(use) {
  const simulation = await startSimulation({ clients: [key.publicKey] });
  try {
    return await use(simulation);
  } finally {
    await simulation.close();
  }
}

async function compare(work, args) {
  const rounds = [];
  for (let round = 0; round < defaultRuns; round++) {
    const pair = await withSimulation(({ url }) => {
      const connection = ['--url', url, '--key', join(folder, 'client.pem'), '--security', 'insecure'];
      const local = stemma('train', ...args, '--no-estimate', '--json');
      return measure({ local, remote: stemma('enclave', 'train', ...args, ...connection, '--json') }, 1);
    });
    rounds.push(pair);
  }
  const [local, remote] = ['local', 'remote'].map((side) => median(rounds.map((pair) => pair[side].seconds)));
  const same = rounds.every((pair) => pair.local.result.fingerprint === pair.remote.result.fingerprint);
  return {
    work,
    'local seconds': local.toFixed(2),
    'remote seconds': remote.toFixed(2),
    ratio: times(remote / local),
    fingerprint: same ? 'same' : 'DIFFERENT',
  };
}

async function millisecondsOf(work) {
  const all = [];
  for (let run = 0; run < 21; run++) {
    const started = performance.now();
    await work();
    all.push(performance.now() - started);
  }
  return median(all).toFixed(1);
}

async function latencies({ url, constraints }) {
  const open = () => connect(url, { key, constraints });
  const enclave = await open();
  const upload = await enclave.upload(test);
  const model = await enclave.train(upload);
  const predict = () => model.predict('My graphics card');
  const rows = [
    ['connect, attest and close', await millisecondsOf(async () => (await open()).close())],
    ['one prediction', await millisecondsOf(predict)],
  ];
  const endless = { learner: 'linear-sgd', settings: { epochs: 1_000_000 } };
  enclave.train(upload, endless).catch(() => undefined);
  rows.push(['one prediction while the same client trains', await millisecondsOf(predict)]);
  await enclave.close();
  return rows.map(([call, milliseconds]) => ({ call, milliseconds }));
}

try {
  printTable('20 Newsgroups: `stemma enclave train` beside `stemma train`, with attestation and upload', [
    await compare('train', [train]),
    await compare('train, test and save the model', [train, '--test', test, '--out', join(folder, 'model')]),
  ]);
  printTable('Calls to an enclave on loopback (medians of 21)', await withSimulation(latencies));
} finally {
  rmSync(folder, { recursive: true });
}
