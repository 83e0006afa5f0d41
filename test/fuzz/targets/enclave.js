// What an enclave and its client read from each other, called as functions.
import assert from 'node:assert/strict';
import { verifySnpReport } from 'stemma/enclave';
import { TableRow } from '../../../dist/core/data/row.js';
import { encode } from '../../../dist/enclave/protocol/codec.js';
import { Inbox, Outbox } from '../../../dist/enclave/protocol/letters.js';
import { readRequest } from '../../../dist/enclave/protocol/read-request.js';
import { now, recorded } from '../../enclave/attestation/recorded.js';
import { hasSharedData } from '../../support/shared-data.js';
import { damageBytes, damageInPlace } from '../damage/bytes.js';
import { oneIn, pick } from '../damage/choose.js';
import { damageTree, jsonOf } from '../damage/tree.js';

const ITEMS = [
  new TableRow({ names: ['a', 'b'] }, [1n, new Date(0)]),
  { names: ['x'], values: Float32Array.of(1) },
  { $: undefined, number: Number.NaN },
];

const REQUESTS = [
  ['append', { upload: 'u', bytes: Uint8Array.of(1, 2), items: ITEMS }],
  ['finishUpload', { upload: 'u', layout: { form: 'file', format: {}, files: [{ name: 'a', size: 2 }] } }],
  ['train', { data: 'u', target: ['a'], learner: { type: 'cart' }, seed: 1 }],
].map(encode);

/** A request is the length of its JSON, the JSON, and any arrays. */
function damagedRequest(random) {
  const bytes = pick(random, REQUESTS);
  if (oneIn(random, 4)) return damageBytes(random, bytes);
  const end = 4 + bytes.readUInt32BE();
  const json = Buffer.from(jsonOf(damageTree(random, JSON.parse(bytes.subarray(4, end)))));
  const request = Buffer.concat([bytes.subarray(0, 4), json, bytes.subarray(end)]);
  request.writeUInt32BE(json.length);
  return request;
}

/** Tools pad files, which does a certificate no harm. */
const padded = (random, bytes) => Buffer.concat([bytes, Buffer.alloc(random.integer(9))]);

export const enclaveTargets = {
  'enclave-mail': {
    cases: 1000,
    make(random) {
      const outbox = new Outbox();
      outbox.add({ kind: 'call', call: 1, body: damagedRequest(random) });
      outbox.add({ kind: 'cancel', call: 1 });
      const bytes = Buffer.concat(outbox.take(outbox.length));
      return { bytes: oneIn(random, 5) ? damageBytes(random, bytes) : bytes };
    },
    use({ bytes }) {
      for (const { kind, body } of new Inbox().receive(bytes)) if (kind === 'call') readRequest(body);
    },
  },
  attestation: {
    cases: 100,
    needs: hasSharedData ? undefined : 'the public data',
    make(random) {
      const name = pick(random, ['milan', 'genoa', 'vlek']);
      const { report, certificates } = recorded(name);
      const at = random.integer(3);
      const damage = pick(random, [damageBytes, damageInPlace, padded]);
      const parts = [report, ...certificates];
      const [bytes, ...others] = parts.with(at, damage(random, parts[at]));
      return { name, bytes, certificates: others };
    },
    use({ name, bytes, certificates }) {
      const { report, reportData, measurement } = recorded(name);
      verifySnpReport({ report: bytes, certificates }, { reportData, now, constraints: { measurement } });
      assert.deepEqual(bytes, report, 'A changed report was accepted.');
    },
  },
};
