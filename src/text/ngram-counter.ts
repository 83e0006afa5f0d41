import { withRoom } from '../compute/typed-arrays.js';
import { spellBucket } from '../core/features/feature-sink.js';
import { hashName } from '../core/features/name-buffer.js';
import { NameTable, startWord } from '../core/features/name-table.js';
import type { RowWriter } from '../core/features/row-writer.js';
import type { Words } from '../core/features/word-engine.js';
import { NgramNames } from './ngram-names.js';

/** How a pipeline counts. */
interface Counting {
  readonly termCounting: boolean;
  readonly hashDimension: number | undefined;
}

const MOST_REMEMBERED_BUCKETS = 1 << 24;

const counters = new WeakMap<RowWriter, NgramCounter>();

/**
 * Counts n-grams into a `RowWriter`, exactly as spelling and emitting each name would, but several times as fast.
 * Names are spelt and looked up a batch at a time, so that the waits for memory overlap.
 */
export class NgramCounter {
  readonly #writer: RowWriter;
  /** Numbers each pair of a name prefix and a hash dimension, under which a word has an id of its own. */
  readonly #contexts = new NameTable();
  /** For each context that hashes: the id of each bucket plus 2, or 0 if it has not been looked up. */
  readonly #bucketIds: Int32Array[] = [];
  readonly #names = new NgramNames();
  #ids = new Int32Array(1024);

  static of(writer: RowWriter): NgramCounter {
    if (!counters.has(writer)) counters.set(writer, new NgramCounter(writer));
    return counters.get(writer) as NgramCounter;
  }

  private constructor(writer: RowWriter) {
    this.#writer = writer;
  }

  /** Counts the runs of 1 to `longest` tokens, under the prefix that the writer's name holds. */
  count(tokens: Words, longest: number, { termCounting, hashDimension }: Counting): void {
    const { name, table, words } = this.#writer;
    const prefix = name.length;
    const context = this.#contexts.intern(
      hashDimension ? name.appendByte(0xff).append(`${hashDimension}`) : name,
    );
    name.length = prefix;
    for (let n = 1; n <= Math.min(longest, tokens.count); n++) {
      if (n === 1 && words?.canTally(tokens, context, table.size)) {
        const tally = words.tally(tokens, context, (missed, ids) =>
          this.#findIds(missed, 1, context, hashDimension, ids),
        );
        this.#writer.emitTally(tally, !termCounting);
      } else {
        this.#ids = withRoom(this.#ids, tokens.count);
        this.#findIds(tokens, n, context, hashDimension, this.#ids);
        this.#writer.emitIds(this.#ids, tokens.count - n + 1, !termCounting);
      }
    }
  }

  /** Writes the id of each run of `n` tokens to `found`. */
  #findIds(tokens: Words, n: number, context: number, buckets: number | undefined, found: Int32Array): void {
    const runs = tokens.count - n + 1;
    for (let first = 0; first < runs; ) {
      const names = this.#names.spell(tokens, this.#writer.name, n, first);
      const ids = found.subarray(first, first + names.ends.length);
      if (buckets) {
        for (let run = 0; run < ids.length; run++) {
          const start = startWord(names.ends, run);
          ids[run] = (hashName(names.words, start, names.ends[run] - 4 * start) >>> 0) % buckets;
        }
        this.#resolveBuckets(ids, context, buckets);
      } else {
        this.#writer.resolveAll(names, ids);
      }
      first += ids.length;
    }
  }

  /** Replaces each bucket's number by its feature's id. */
  #resolveBuckets(numbers: Int32Array, context: number, buckets: number): void {
    const { name } = this.#writer;
    const prefix = name.length;
    this.#bucketIds[context] ??= new Int32Array(Math.min(buckets, MOST_REMEMBERED_BUCKETS));
    const known = this.#bucketIds[context];
    for (let run = 0; run < numbers.length; run++) {
      const bucket = numbers[run];
      let id = bucket < known.length ? known[bucket] - 2 : -2;
      if (id === -2) {
        spellBucket(name, prefix, bucket);
        id = this.#writer.resolve();
        if (bucket < known.length) known[bucket] = id + 2;
      }
      numbers[run] = id;
    }
    name.length = prefix;
  }
}
