import fc from 'fast-check';
import { expect, it } from 'vitest';
import { paddedSize } from '../../../src/enclave/mail/seal.js';
import { Inbox, Outbox } from '../../../src/enclave/protocol/letters.js';

it('letters arrive whole and in order, however mail cuts them', () => {
  const letter = fc.record({
    kind: fc.constantFrom('call', 'note'),
    call: fc.nat(),
    body: fc.uint8Array({ maxLength: 40 }),
  });
  const spelt = ({ kind, call, body }) => [kind, call, ...body];
  fc.assert(
    fc.property(fc.array(letter), fc.integer({ min: 1, max: 70 }), (letters, size) => {
      const [outbox, inbox, received] = [new Outbox(), new Inbox(), []];
      for (const each of letters) outbox.add(each);
      while (outbox.length > 0) received.push(...inbox.receive(Buffer.concat(outbox.take(size))));
      expect(received.map(spelt)).toEqual(letters.map(spelt));
    }),
  );
});

it('a mail holds only so many letters, and a sender keeps within that', () => {
  const [outbox, inbox, mails] = [new Outbox(), new Inbox(), []];
  for (let call = 0; call < 200; call++) outbox.add({ kind: 'cancel', call });
  while (outbox.length > 0) mails.push(Buffer.concat(outbox.take(1 << 20)));
  expect(mails.flatMap((content) => inbox.receive(content))).toHaveLength(200);
  expect(() => inbox.receive(Buffer.concat(mails))).toThrow(expect.objectContaining({ code: 'LIMIT' }));
});

it('content is padded to one of a few sizes', () => {
  const lengths = [0, 1024, 1025, 5000, 1 << 18, (1 << 18) + 1, 4 << 20];
  expect(lengths.map(paddedSize)).toEqual([1024, 1024, 2048, 8192, 1 << 18, 2 << 18, 4 << 20]);
});
