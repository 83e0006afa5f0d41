import { quote, StemmaError } from '../../errors/stemma-error.js';
import { isRecord } from '../json.js';
import type { Reading } from './reading.js';
import { isTaggedRecord } from './sequence-record.js';
import { type InputKind, type Sample, Source } from './source.js';

/** Samples, or rows of a table, that the program already has or produces. */
export type Items<Input> = Iterable<Sample<Input> | Input> | AsyncIterable<Sample<Input> | Input>;

/** Anything that can be trained on, evaluated on or predicted from. */
export type Data<Input> = Source<Input> | Items<Input>;

const BATCH_SIZE = 1024;
const SAMPLE_KEYS = new Set(['input', 'output', 'weight', 'metadata', 'place']);

/**
 * A source over an array or any iterable, synchronous or not. An item with an `input`, and nothing but
 * the other properties of a {@link Sample}, is a sample. Any other item is an input itself, such as a row.
 */
export class MemorySource<Input> extends Source<Input> {
  static readonly definition = { type: 'memory', help: 'Data that the program passed in.' };

  readonly #items: Items<Input>;
  /** An iterator can be read only once, so what it has given is kept for later passes. */
  readonly #kept: (Sample<Input> | Input)[] = [];
  #keeps = true;

  constructor(items: Items<Input>) {
    super();
    if (typeof items !== 'object' || !items || !(Symbol.iterator in items || Symbol.asyncIterator in items)) {
      const advice = typeof items === 'string' ? ' To read a path, use openData from "stemma/node".' : '';
      throw new StemmaError(
        'BAD_ARGUMENT',
        `Expected a source, an array or an iterable, not ${quote(items)}.${advice}`,
      );
    }
    this.#items = items;
  }

  async inputKind(): Promise<InputKind> {
    for await (const [first] of this.#batches(1)) return kindOf(first.input);
    return 'table';
  }

  async *read(reading: Reading): AsyncGenerator<readonly Sample<Input>[]> {
    for await (const batch of this.#batches(BATCH_SIZE)) {
      for (const { place, ...content } of batch) reading.hash(`${spell(content, reading)}\n`);
      yield batch;
    }
  }

  /** Says that the next pass is the last, so that an iterator's items need not be kept and can outgrow memory. */
  expectLastPass(): void {
    this.#keeps = false;
  }

  async *#batches(size: number): AsyncGenerator<Sample<Input>[]> {
    let batch: Sample<Input>[] = [];
    let row = 0;
    for await (const item of this.#replay()) {
      const place = { row: ++row };
      if (batch.push(isSample(item) ? { place, ...item } : { input: item, place }) < size) continue;
      yield batch;
      batch = [];
    }
    if (batch.length > 0) yield batch;
  }

  async *#replay(): AsyncGenerator<Sample<Input> | Input> {
    if (Array.isArray(this.#items) || this.#items instanceof Set) return yield* this.#items;
    for (let position = 0; position < this.#kept.length || (await this.#pull()); position++) {
      yield this.#kept[position];
      if (!this.#keeps && position === this.#kept.length - 1) {
        this.#kept.length = 0;
        position = -1;
      }
    }
  }

  #iterator: Iterator<Sample<Input> | Input> | AsyncIterator<Sample<Input> | Input> | undefined;

  async #pull(): Promise<boolean> {
    const items = this.#items;
    this.#iterator ??=
      Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
    const next = await this.#iterator.next();
    if (!next.done) this.#kept.push(next.value);
    return !next.done;
  }
}

/** The source of data that is about to be read once and never again. */
export function forOnePass<Input>(data: Data<Input>): Source<Input> {
  if (data instanceof Source) return data;
  const source = new MemorySource(data);
  source.expectLastPass();
  return source;
}

/** The source of any {@link Data}. */
export function sourceOf<Input>(data: Data<Input>): Source<Input> {
  return data instanceof Source ? data : new MemorySource(data);
}

function isSample<Input>(item: Sample<Input> | Input): item is Sample<Input> {
  return (
    isRecord(item) && Object.hasOwn(item, 'input') && Object.keys(item).every((key) => SAMPLE_KEYS.has(key))
  );
}

function kindOf(input: unknown): InputKind {
  if (typeof input === 'string') return 'text';
  if (ArrayBuffer.isView(input) || (isRecord(input) && typeof input.toArray === 'function')) return 'vector';
  if (Array.isArray(input)) return typeof input[0] === 'number' ? 'vector' : 'sequence';
  if (isRecord(input) && (Array.isArray(input.tokens) || Array.isArray(input.spans) || isTaggedRecord(input)))
    return 'sequence';
  return isRecord(input) && Array.isArray(input.names) && 'values' in input ? 'vector' : 'table';
}

/** A sample as text to hash. A typed array is hashed at once, by its bytes, which is far quicker than spelling it. */
function spell(sample: Sample, reading: Reading): string {
  const { input, output } = sample;
  // JSON spells every map and set as {}.
  if (input instanceof Map) return spell({ ...sample, input: Object.fromEntries(input) }, reading);
  if (output instanceof Set) return spell({ ...sample, output: [...output] }, reading);
  if (ArrayBuffer.isView(input)) {
    reading.hash(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
    return spell({ ...sample, input: input.constructor.name }, reading);
  }
  try {
    return JSON.stringify(sample);
  } catch {
    return JSON.stringify(sample, (_, value) => (typeof value === 'bigint' ? String(value) : value));
  }
}
