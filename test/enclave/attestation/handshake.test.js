import { describe, expect, it } from 'vitest';
import { connectThrough } from '../../../src/enclave/client/connect.js';
import { createClientKey } from '../../../src/enclave/mail/keys.js';
import { Enclave } from '../../../src/enclave/server/enclave.js';
import { hasSharedData } from '../../support/shared-data.js';
import { imitationChip, MEASUREMENT } from './imitation-chip.js';
import { now, recorded } from './recorded.js';

describe('a connection in SEV-SNP mode', () => {
  const key = createClientKey();
  const startCompartment = () => ({ backlog: 0, send() {}, stop() {} });
  const open = (attester, measurement, trust) =>
    connectThrough(
      new Enclave({ clients: [key.publicKey], attester, startCompartment }),
      { key, constraints: { measurement } },
      trust,
    );

  it('is secure when the chip signs the binding', async () => {
    const { evidence, roots } = imitationChip();
    const client = await open(evidence, MEASUREMENT, { roots });
    expect(client.attestation).toMatchObject({
      mode: 'sev-snp',
      security: 'secure',
      clients: [key.publicKey],
    });
    await client.close();
  });

  it("is refused when the chip is not AMD's", async () => {
    await expect(open(imitationChip().evidence, MEASUREMENT)).rejects.toThrow(/AMD's roots/);
  });

  it('is put off while too many wait for the chip', async () => {
    const enclave = new Enclave({
      clients: [key.publicKey],
      attester: () => new Promise(() => {}),
      startCompartment,
    });
    const requests = Array.from({ length: 65 }, () => enclave.deliver('attest', Buffer.alloc(32)));
    await expect(Promise.race(requests)).rejects.toThrow(/too busy/);
  });

  it.skipIf(!hasSharedData)('is refused when a genuine report was made for another nonce', async () => {
    const { report, certificates, measurement } = recorded('milan');
    const replay = () => ({ mode: 'sev-snp', report, certificates });
    await expect(open(replay, measurement, { now })).rejects.toThrow(/not made for this nonce/);
  });
});
