import { Reading } from '../../src/core/data/reading.js';
import { openBytes } from '../../src/formats/index.js';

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
