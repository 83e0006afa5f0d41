// A real enclave and host, each in its own process, behind taps and a relay that meddles.
import { createHash, randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { softwareAttester } from '../../src/enclave/attestation/software-evidence.js';
import { connect, createClientKey } from '../../src/enclave/index.js';
import { httpCourier } from '../../src/enclave/mail/courier.js';
import { KeyPair } from '../../src/enclave/mail/hpke.js';
import { decode, encode } from '../../src/enclave/protocol/codec.js';
import { bindingOf, greet, readOffer } from '../../src/enclave/protocol/handshake.js';
import { Inbox, Outbox } from '../../src/enclave/protocol/letters.js';
import { scratchFolder } from '../support/scratch.js';
import { messages } from './examples.js';
import { post, startCommand, startRelay, startTap } from './servers.js';

const scratch = scratchFolder();
const [key, otherKey] = [createClientKey(), createClientKey()];
let [enclave, innerTap, host, outerTap, relay, constraints, bystander, model] = [];

const connectTo = ({ url }, options) => connect(url, { key, constraints, ...options });
const untrusted = (pattern) => ({ code: 'UNTRUSTED', message: expect.stringMatching(pattern) });
const flipped = (bytes, position) => Buffer.from(bytes.with(position, bytes.at(position) ^ 1));

beforeAll(async () => {
  const home = scratch.path('home');
  mkdirSync(home);
  const place = { cwd: home, env: { HOME: home, TMPDIR: home } };
  enclave = await startCommand(
    ['serve', '--mode', 'simulation', '--clients', `${key.publicKey},${otherKey.publicKey}`],
    place,
  );
  innerTap = await startTap(enclave.url);
  host = await startCommand(['host', '--enclave', innerTap.url], place);
  [outerTap, relay] = [await startTap(host.url), await startRelay(host.url)];
  constraints = { security: 'insecure', signer: enclave.signers[0] };
  bystander = await connectTo(host);
  model = await bystander.train(messages());
});

// Whatever a test has done, another connection of the same client still has its model.
afterEach(async () => {
  relay.meddle = undefined;
  expect((await model.predict('a refund to my card')).label).toBe('billing');
});

afterAll(async () => {
  await bystander?.close();
  for (const server of [relay, outerTap, host, innerTap, enclave]) await server?.close();
});

describe('what the host sees', () => {
  it('holds no marker from the data, its names, the recipe, the model, predictions or errors', async () => {
    const marker = 'zqxmarkerjvk';
    const rows = messages().map(({ input, output }) => `${input} ${marker},${marker}${output}`);
    const path = scratch.write(`${marker}.csv`, [`text,${marker}`, ...rows].join('\n'));
    const client = await connectTo(outerTap);
    const upload = await client.upload(path);
    const trained = await client.train(upload, { target: marker, recipe: { description: marker } });
    const answers = [
      await client.inspect(upload, { target: marker }),
      await trained.evaluate(upload),
      await trained.predict({ text: marker }),
      await trained.explain({ text: `${marker} card` }, { samples: 50 }),
      (await trained.download()).outputNames,
      await client.train(upload, { learner: marker }).catch(({ message }) => message),
    ];
    await client.close();
    for (const answer of answers) expect(JSON.stringify(answer)).toContain(marker);

    const inBase64 = [0, 1, 2].map((skip) => Buffer.from(marker.slice(skip, skip + 9)).toString('base64'));
    const forms = [marker, Buffer.from(marker, 'utf16le'), Buffer.from(marker).toString('hex'), ...inBase64];
    for (const recording of [outerTap.recording(), innerTap.recording()]) {
      expect(recording.length).toBeGreaterThan(upload.byteLength + trained.byteLength);
      expect(recording.includes('POST /stemma/v1/mail/')).toBe(true);
      expect([...forms, trained.fingerprint, trained.id].filter((form) => recording.includes(form))).toEqual(
        [],
      );
    }
    expect(enclave.output() + host.output()).not.toContain(marker);
    expect(readdirSync(scratch.path('home'))).toEqual([]);
  });

  it('has the same size for short inputs of any length, and never the same bytes or keys twice', async () => {
    const [mail, enclaveKeys] = [[], new Set()];
    relay.meddle = async ({ action, body, pass }) => {
      const reply = await pass();
      if (action === 'attest') enclaveKeys.add(String(readOffer(reply.body).enclaveKey));
      if (action === 'mail') mail.push(body, reply.body);
      return reply;
    };
    for (const text of ['card', 'card', 'card '.repeat(100)]) {
      const client = await connectTo(relay);
      await client.findModel(text).catch(() => undefined);
      await client.close();
    }
    expect(new Set(mail.map(({ length }) => length)).size).toBe(1);
    expect(new Set(mail.map((bytes) => bytes.toString('hex'))).size).toBe(mail.length);
    expect(enclaveKeys.size).toBe(3);
  });
});

describe('a relay that meddles with mail is detected, and the connection ends, when it', () => {
  const ALTERED = /altered/;
  const ORDER = /replayed, reordered or dropped/;
  const onReply =
    (change) =>
    async ({ pass }) => ({ status: 200, body: change((await pass()).body) });

  it.each([
    ['alters a request', ALTERED, ({ body, pass }) => pass(flipped(body, 20))],
    ['alters padding', ALTERED, ({ body, pass }) => pass(flipped(body, 900))],
    ['cuts a request short', ALTERED, ({ body, pass }) => pass(body.subarray(0, -1))],
    ['alters a reply', ALTERED, onReply((body) => flipped(body, -1))],
    ['lengthens a reply', ALTERED, onReply((body) => Buffer.concat([body, Buffer.alloc(1)]))],
    ['sends a request back as its reply', ALTERED, ({ body }) => ({ status: 200, body })],
    ['delivers a request twice', ORDER, ({ pass }) => pass().then(() => pass())],
    [
      'delivers a request twice and hides the refusal',
      ORDER,
      ({ pass }) => pass().then((first) => pass().then(() => first)),
    ],
    ['replays an earlier request', ORDER, ({ pass }, earlier) => pass(earlier.request)],
    ['replays an earlier reply', ORDER, ({ pass }, earlier) => pass().then(() => earlier.reply)],
    [
      'delivers an earlier request after a later one',
      ORDER,
      async ({ pass }, earlier) => (await pass()) && pass(earlier.request),
    ],
    ['renumbers a request to come later', ORDER, ({ body, pass }) => pass(body.with(5, body[5] + 1))],
    [
      'renumbers an earlier request to come now',
      ALTERED,
      ({ body, pass }, { request }) => pass(request.with(5, body[5])),
    ],
    ['drops a request and answers with nothing', ALTERED, () => ({ status: 200, body: '' })],
    ['drops a request and answers with the last reply', ORDER, (_, earlier) => earlier.reply],
    [
      'drops a reply and has the request sent again',
      ORDER,
      ({ pass }) => pass().then(() => ({ status: 503 })),
    ],
  ])('%s', async (_, reason, meddle) => {
    const client = await connectTo(relay);
    const earlier = {};
    relay.meddle = async ({ body, pass }) =>
      Object.assign(earlier, { request: body, reply: await pass() }).reply;
    await client.list();
    relay.meddle = (mail) => {
      relay.meddle = undefined;
      return meddle(mail, earlier);
    };
    await expect(client.list().then(() => client.list())).rejects.toMatchObject(untrusted(reason));
    await expect(client.list()).rejects.toMatchObject(untrusted(reason));
  });

  it("swaps two connections' mail", async () => {
    const [first, second] = [await connectTo(relay), await connectTo(relay)];
    const routes = [];
    const both = new Promise((resolve) => {
      relay.meddle = async ({ route, body, pass }) => {
        if (routes.push(route) === 2) resolve();
        await both;
        return pass(
          body,
          routes.find((other) => other !== route),
        );
      };
    });
    const outcomes = await Promise.allSettled([first.list(), second.list()]);
    expect(outcomes.map(({ reason }) => reason)).toMatchObject([untrusted(ALTERED), untrusted(ALTERED)]);
  });

  it.each([
    ['drops a request in silence', () => undefined],
    ['drops a reply in silence', ({ pass }) => void pass()],
  ])('%s', async (_, meddle) => {
    const client = await connectTo(relay, { timeoutSeconds: 2 });
    relay.meddle = meddle;
    await expect(client.list()).rejects.toThrow(/no answer in 2 seconds.*dropping mail/);
  });
});

describe('a relay that meddles with attestation is detected before anything but a nonce is sent, when it', () => {
  const newKey = async () => (await KeyPair.fresh()).publicKey;
  const UNBOUND = /not made for this nonce, key and list/;

  async function forged(offer, nonce) {
    const swapped = { ...offer, enclaveKey: await newKey() };
    return { ...swapped, evidence: await softwareAttester('simulation')(bindingOf(nonce, swapped)) };
  }

  async function rebound(offer, nonce) {
    const swapped = { ...offer, enclaveKey: await newKey() };
    const report = Buffer.concat([offer.evidence.report.subarray(0, 48), bindingOf(nonce, swapped)]);
    return { ...swapped, evidence: { ...offer.evidence, report } };
  }

  it.each([
    ["swaps the enclave's key", UNBOUND, async (offer) => ({ ...offer, enclaveKey: await newKey() })],
    ['swaps the key and rewrites the report', /changed after it was signed/, rebound],
    ['swaps the key and signs evidence of its own', /signed by/, forged],
    ['hides an admitted client', UNBOUND, (offer) => ({ ...offer, clients: [key.publicKey] })],
    [
      'replays an offer for another nonce',
      UNBOUND,
      async () => decode((await post(host.url, 'attest', randomBytes(32))).body),
    ],
    [
      'passes a simulation off as hardware',
      /report has 112 bytes/,
      (offer) => ({ ...offer, evidence: { ...offer.evidence, mode: 'sev-snp', certificates: [] } }),
    ],
    ['sends something else', /cannot be read/, () => 'hello'],
  ])('%s', async (_, reason, change) => {
    const sent = [];
    relay.meddle = async ({ action, body, pass }) => {
      sent.push([action, body.length]);
      return { status: 200, body: encode(await change(decode((await pass()).body), body)) };
    };
    await expect(connectTo(relay)).rejects.toMatchObject(untrusted(reason));
    expect(sent).toEqual([['attest', 32]]);
  });
});

/** Opens a connection without the client's own checks. `send` seals any content, and gives the reply's letters. */
async function openByHand(keys) {
  const courier = await httpCourier(host.url, 20);
  const nonce = randomBytes(32);
  const offer = readOffer(await courier.deliver('attest', nonce));
  const terms = {
    binding: bindingOf(nonce, offer),
    enclaveKey: offer.enclaveKey,
    keys: await KeyPair.of(keys),
  };
  const { sealer, opener } = await greet(terms, (greeting) =>
    courier.deliver(`open/${offer.connection}`, greeting),
  );
  const inbox = new Inbox();
  const deliver = (mail) => courier.deliver(`mail/${offer.connection}`, mail);
  const send = async (...content) => [
    ...inbox.receive(await opener.open(await deliver(await sealer.seal(content)))),
  ];
  return { sealer, deliver, send };
}

function written(...letters) {
  const outbox = new Outbox();
  for (const letter of letters) outbox.add(letter);
  return outbox.take(outbox.length);
}

describe('the enclave refuses', () => {
  it('an unlisted client, even one that skips its own check or claims a listed key', async () => {
    const stranger = createClientKey();
    await expect(connectTo(host, { key: stranger })).rejects.toMatchObject(untrusted(stranger.publicKey));
    await expect(openByHand(stranger)).rejects.toMatchObject(untrusted(/does not admit/));
    await expect(openByHand({ ...stranger, publicKey: key.publicKey })).rejects.toMatchObject(
      untrusted(/someone else/),
    );
  });

  it('two genuine mails in the wrong order', async () => {
    const { sealer, deliver } = await openByHand(key);
    const [first, second] = [await sealer.seal([]), await sealer.seal([])];
    await expect(deliver(second)).rejects.toMatchObject(untrusted(/reordered/));
    await expect(deliver(first)).rejects.toMatchObject(untrusted(/reordered/));
  });

  it('a recorded greeting', async () => {
    let replay;
    relay.meddle = ({ action, pass }) => {
      if (action === 'open') replay = pass;
      return pass();
    };
    await (await connectTo(relay)).close();
    expect((await replay()).status).toBe(410);
  });

  it("every request for another client's object", async () => {
    const upload = await bystander.upload(messages(), { name: 'private' });
    const other = await connectTo(host, { key: otherKey });
    const own = await other.train(messages());
    const borrowed = Object.assign(await other.findModel(own.id), { id: model.id });
    const attempts = [
      other.findModel(model.id),
      other.findUpload(upload.id),
      other.train(upload),
      other.inspect(upload),
      other.train({ recipe: { source: { type: 'upload', name: 'private', id: upload.id } } }),
      own.evaluate(upload),
      borrowed.predict('card'),
      borrowed.explain('card'),
      borrowed.download(),
      borrowed.delete(),
    ];
    for (const { reason } of await Promise.allSettled(attempts))
      expect(reason.message).toMatch(/This client has no/);
    await expect(other.train({ recipe: { source: { type: 'upload', name: 'private' } } })).rejects.toThrow(
      /none to choose/,
    );
    expect((await other.list()).map(({ id }) => id)).toEqual([own.id]);
    await other.clear();
    await other.close();
  });
});

describe('the client refuses', () => {
  it('a simulation unless it allows insecure, and an enclave that does not meet its constraints', async () => {
    const { measurement } = enclave;
    const given = (changed) => connectTo(host, { constraints: changed });
    await expect(given({ measurement })).rejects.toMatchObject(untrusted(/is a simulation.*"insecure"/));
    await expect(given({ measurement, security: 'stale' })).rejects.toMatchObject(
      untrusted(/is a simulation/),
    );
    await expect(given({ ...constraints, measurement: '0'.repeat(96) })).rejects.toMatchObject(
      untrusted(/measurement/),
    );
    await expect(given({ ...constraints, productId: '2' })).rejects.toMatchObject(untrusted(/product id/));
  });

  it('an enclave that admits a client whom it does not expect', async () => {
    await expect(connectTo(host, { otherClients: [] })).rejects.toMatchObject(untrusted(otherKey.publicKey));
    await (await connectTo(host, { otherClients: [otherKey.publicKey] })).close();
  });
});

describe('the enclave and the host outlive', () => {
  /** The same bytes on every run. */
  const noise = (seed, length) =>
    createHash('shake256', { outputLength: length }).update(String(seed)).digest();

  it('noise at every route', async () => {
    for (const { url } of [host, enclave]) {
      const statuses = [];
      for (const length of [0, 1, 33, 64, 1000]) {
        const { connection } = readOffer((await post(url, 'attest', noise(length, 32))).body);
        const greeting = Buffer.concat([Buffer.from(key.publicKey, 'hex'), noise(length, length)]);
        statuses.push(
          (await post(url, 'attest', noise(1, length))).status,
          (await post(url, `open/${connection}`, greeting)).status,
          (await post(url, `mail/${connection}`, noise(2, length))).status,
          (await post(url, 'other/%00', noise(3, length))).status,
        );
      }
      expect(statuses).toEqual(Array(5).fill([400, 422, 410, 404]).flat());
    }
  });

  it('oversized mail, whether or not it declares its length', async () => {
    const large = Buffer.alloc(5 << 20);
    for (const { url } of [host, enclave]) {
      for (const body of [large, new Blob([large]).stream()])
        expect((await post(url, `mail/${'0'.repeat(32)}`, body)).status).toBe(413);
    }
  });

  it("an admitted client's malformed calls, each of which gets an error", async () => {
    const bodies = [
      ...[0, 3, 50, 500].map((length) => noise(length, length)),
      ...[
        null,
        ['constructor', {}],
        ['train'],
        ['train', { catalog: {} }],
        ['download', { model: model.id, offset: -1 }],
      ].map(encode),
      encode(['explain', { model: model.id, input: 5, options: { samples: 'all' } }]),
      encode(['predictAll', { model: model.id, inputs: [{ names: 1 }], threads: -1 }]),
    ];
    const { send } = await openByHand(key);
    const answers = await send(...written(...bodies.map((body, call) => ({ kind: 'call', call, body }))));
    while (answers.length < bodies.length) answers.push(...(await send()));
    expect(answers.map(({ kind }) => kind)).toEqual(bodies.map(() => 'error'));
  });

  it.each([
    ['a letter of no known kind', [Buffer.from('00000000ff000000000001', 'hex')], /cannot be read/],
    ['a letter that claims 4 GiB', [Buffer.from('ffffffff00000000000001', 'hex')], /larger/],
    ['a letter that only the enclave may write', written({ kind: 'result', call: 1 }), /cannot be read/],
    [
      'too many calls at once',
      written(...Array.from({ length: 17 }, (_, call) => ({ kind: 'call', call }))),
      /cannot be read/,
    ],
  ])('%s, from an admitted client', async (_, content, reason) => {
    await expect((await openByHand(key)).send(...content)).rejects.toThrow(reason);
  });
});
