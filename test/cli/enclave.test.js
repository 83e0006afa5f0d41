import { readFileSync, statSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { messages } from '../enclave/examples.js';
import { startCommand } from '../enclave/servers.js';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { hasSharedData, sharedData } from '../support/shared-data.js';

const scratch = scratchFolder();

describe('stemma enclave tutorials', () => {
  function expectSameAsLocal(steps) {
    expect([...new Set(steps.map(({ tutorial }) => tutorial))]).toEqual([
      'classification',
      'regression',
      'clustering',
      'anomaly detection',
      'configuration',
    ]);
    expect(steps.filter(({ sameAsLocal }) => !sameAsLocal)).toEqual([]);
    const models = steps.filter(({ fingerprint }) => fingerprint);
    const [original, again, scaled] = models.slice(-3);
    expect(models).toHaveLength(10);
    expect(again.fingerprint).toBe(original.fingerprint);
    expect(scaled.fingerprint).not.toBe(original.fingerprint);
    return models.map(({ metrics }) => metrics);
  }

  it('gives the fingerprints and metrics of local runs on generated data', () => {
    expectSameAsLocal(stemmaJson(['enclave', 'tutorials', '--compare']));
  });

  it.skipIf(!hasSharedData)('gives them on Iris, wine and MNIST', { timeout: 600_000 }, () => {
    const steps = stemmaJson(['enclave', 'tutorials', sharedData(), '--compare']);
    const [iris, sgd, adagrad, cart, clusters, , anomalies, , , digits] = expectSameAsLocal(steps);
    expect(steps[0].text).toMatch(/^105 examples, 4 features; Iris-setosa/);
    expect(iris.accuracy).toBeGreaterThan(0.9);
    for (const { rmse } of [sgd, adagrad, cart]) expect(rmse).toBeLessThan(0.8);
    expect(clusters.silhouette).toBeGreaterThan(0.6);
    expect(anomalies.recall).toBeGreaterThan(0.9);
    expect(digits.accuracy).toBeGreaterThan(0.85);
  });

  it('names the file that a folder lacks', () => {
    const { status, stderr } = stemma(['enclave', 'tutorials', scratch.path()]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('"bezdekIris.data" or "iris.data"')]);
  });
});

describe('stemma enclave, with servers of its own', () => {
  const keyFile = scratch.path('client.pem');
  let [publicKey, enclave, host, flags] = [];
  beforeAll(async () => {
    publicKey = stemma(['enclave', 'keygen', keyFile]).stdout.trim();
    enclave = await startCommand(['serve', '--mode', 'simulation', '--clients', publicKey, '--objects', '2']);
    host = await startCommand(['host', '--enclave', enclave.url]);
    flags = ['--url', host.url, '--key', keyFile];
  });
  afterAll(() => Promise.all([host?.close(), enclave?.close()]));

  it('keeps a key private, never overwrites it, and reads it as Windows saves it', () => {
    const pem = readFileSync(keyFile, 'utf8');
    if (process.platform !== 'win32') expect(statSync(keyFile).mode & 0o777).toBe(0o600);
    expect(stemma(['enclave', 'keygen', keyFile]).stderr).toMatch(/never overwritten/);
    const saved = scratch.write(
      'windows.pem',
      Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    expect(stemma(['enclave', 'keygen', '--show', saved]).stdout.trim()).toBe(publicKey);
  });

  it('attests, and refuses a simulation unless it is allowed', () => {
    const attest = ['enclave', 'attest', ...flags, '--measurement', enclave.measurement];
    expect(stemma(attest)).toMatchObject({ status: 1, stderr: expect.stringMatching(/is a simulation/) });
    expect(stemmaJson([...attest, '--security', 'insecure'])).toMatchObject([
      { mode: 'simulation', clients: [publicKey] },
    ]);
  });

  it('trains, tests and downloads as "stemma train" does, and leaves no object behind', () => {
    const rows = messages().map(({ input, output }) => `${output},${input}`);
    const data = scratch.write('mail.csv', ['label,text', ...rows].join('\n'));
    const config = scratch.write(
      'recipe.json',
      JSON.stringify({ source: { type: 'file', path: data, format: 'delimited' } }),
    );
    const common = ['--test', data, '--target', 'label', '--ngram', '2'];
    const remote = ['enclave', 'train', ...flags, '--security', 'insecure', ...common];
    const [{ fingerprint, metrics }] = stemmaJson(['train', data, ...common]);
    const out = scratch.path('mail.stemma');
    expect(stemmaJson([...remote, data, '--out', out])).toMatchObject([{ fingerprint, metrics }]);
    expect(stemmaJson([...remote, '--config', config])).toMatchObject([{ fingerprint, metrics }]);
    expect(stemmaJson(['inspect', out])).toMatchObject([{ fingerprint }]);
  });

  it('does not serve in SEV-SNP mode without the hardware', async () => {
    const args = ['serve', '--mode', 'sev-snp', '--clients', publicKey, '--tsm-folder', scratch.path('none')];
    await expect(startCommand(args)).rejects.toThrow(/needs an SEV-SNP guest/);
  });
});
