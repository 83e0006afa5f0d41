import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Reading } from '../../src/core/data/reading.js';
import { StemmaError } from '../../src/errors/stemma-error.js';
import { openBytes } from '../../src/formats/index.js';

/** The bytes of a file that `record-fixtures.py` wrote. */
export const fixture = (name) => readFileSync(new URL(`../fixtures/formats/${name}`, import.meta.url));

/** Reads a source whole. `open` is given the listener for notes, and returns the source. */
export async function readSource(open, options = {}) {
  const notes = [];
  const onNote = ({ message }) => notes.push(message);
  const source = await open(onNote);
  const reading = new Reading({ ...options, onNote });
  const samples = [];
  for await (const batch of source.read(reading)) samples.push(...batch);
  const summary = reading.finish();
  return {
    ...summary,
    source,
    samples,
    notes: notes.join('\n'),
    names: samples[0]?.input.header?.names,
    cells: samples.map(({ input }) => input.cells),
    objects: samples.map(({ input }) => input.toObject?.()),
  };
}

/** Detects the format of some text or bytes, and reads them whole. */
export const read = (name, content, options = {}) =>
  readSource((onNote) => openBytes(name, Buffer.from(content), { ...options, onNote }), options);

/** Reads bytes that arrive in chunks of the given sizes, in turn. */
export function readChunked(format, bytes, sizes) {
  async function* open() {
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      const size = sizes[turn % sizes.length];
      yield bytes.subarray(at, at + size);
      at += size;
    }
  }
  return readSource(() => ({ read: (reading) => format.read({ name: 'data', open }, reading) }));
}

/** Some bytes with a few of them changed, and perhaps their end cut off. */
export function damagedCopies(bytes) {
  const position = fc.noBias(fc.nat(bytes.length - 1));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff, ...Buffer.from('"\n,:{[<>9')));
  const changes = fc.array(fc.tuple(position, byte, fc.constantFrom(1, 1, 4)), {
    minLength: 1,
    maxLength: 3,
  });
  return fc
    .tuple(
      changes,
      fc.oneof({ arbitrary: fc.constant(bytes.length), weight: 9 }, { arbitrary: position, weight: 1 }),
    )
    .map(([list, length]) => {
      const copy = Buffer.from(bytes);
      for (const [at, value, count] of list) copy.fill(value, at, Math.min(at + count, copy.length));
      return copy.subarray(0, length);
    });
}

/** Resolves to nothing if the work is refused with a message for the user. Any other failure is passed on. */
export const unlessRefused = (work) =>
  work.catch((error) => {
    if (!(error instanceof StemmaError)) throw error;
  });
