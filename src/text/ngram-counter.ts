import { withRoom } from '../compute/typed-arrays.js';
import { spellBucket } from '../core/features/feature-sink.js';
import { hashName } from '../core/features/name-buffer.js';
import { NameTable, startWord } from '../core/features/name-table.js';
import type { RowWriter } from '../core/features/row-writer.js';
import { NgramNames } from './ngram-names.js';
import type { TokenBytes } from './tokenizers/token-bytes.js';

/** How a pipeline counts. */
interface Counting {
  readonly termCounting: boolean;
  readonly hashDimension: number | undefined;
}

/** The cache of words has 2^16 slots of 16 bytes, which is about what a core's second-level cache holds. */
const CACHE_BITS = 16;
const LONGEST_CACHED_WORD = 10;
const MOST_CACHED_CONTEXTS = 4095;

/** For each length of a word, which bits of the three 32-bit values at its start are its own. */
const WORD_MASKS = Int32Array.from({ length: 4 * (LONGEST_CACHED_WORD + 1) }, (_, index) => {
  const bytes = (index >> 2) - 4 * (index & 3);
  return bytes >= 4 ? -1 : (1 << (8 * Math.max(bytes, 0))) - 1;
});

const MOST_REMEMBERED_BUCKETS = 1 << 24;

const counters = new WeakMap<RowWriter, NgramCounter>();

/**
 * Counts n-grams into a `RowWriter`, exactly as spelling and emitting each name would, but several times as fast.
 * Short words find their ids in a cache, with no branch that depends on their length. Longer runs are
 * looked up a batch at a time, so that the waits for memory overlap.
 */
export class NgramCounter {
  readonly #writer: RowWriter;
  /** Each slot holds a word's first 8 bytes; its next 2, its length and its context; and its id. */
  readonly #cache = new Int32Array(4 << CACHE_BITS);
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
  count(tokens: TokenBytes, longest: number, { termCounting, hashDimension }: Counting): void {
    const { name } = this.#writer;
    const prefix = name.length;
    const context = this.#contexts.intern(
      hashDimension ? name.appendByte(0xff).append(`${hashDimension}`) : name,
    );
    name.length = prefix;
    this.#ids = withRoom(this.#ids, tokens.count);
    for (let n = 1; n <= Math.min(longest, tokens.count); n++) {
      if (n === 1 && context < MOST_CACHED_CONTEXTS) this.#findWords(tokens, context, hashDimension);
      else this.#findRuns(tokens, n, context, hashDimension);
      this.#writer.emitIds(this.#ids, tokens.count - n + 1, !termCounting);
    }
  }

  #findWords(tokens: TokenBytes, context: number, buckets: number | undefined): void {
    const { bounds, count } = tokens;
    const { view } = tokens.utf8;
    const cache = this.#cache;
    const ids = this.#ids;
    const tag = (context + 1) << 20;
    for (let token = 0; token < count; token++) {
      const start = bounds[2 * token];
      const length = bounds[2 * token + 1] - start;
      if (length > LONGEST_CACHED_WORD) {
        ids[token] = this.#resolveWord(tokens, token, buckets);
        continue;
      }
      const a = view.getInt32(start, true) & WORD_MASKS[4 * length];
      const b = view.getInt32(start + 4, true) & WORD_MASKS[4 * length + 1];
      const c = (view.getInt32(start + 8, true) & WORD_MASKS[4 * length + 2]) | (length << 16) | tag;
      const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
      const slot = (hash >>> (32 - CACHE_BITS)) << 2;
      if ((cache[slot] ^ a) | (cache[slot + 1] ^ b) | (cache[slot + 2] ^ c)) {
        cache[slot + 3] = this.#resolveWord(tokens, token, buckets);
        cache[slot] = a;
        cache[slot + 1] = b;
        cache[slot + 2] = c;
      }
      ids[token] = cache[slot + 3];
    }
  }

  #resolveWord(tokens: TokenBytes, token: number, buckets: number | undefined): number {
    const { name } = this.#writer;
    const prefix = name.length;
    tokens.spell(token, 1, name);
    if (buckets) spellBucket(name, prefix, (name.seal() >>> 0) % buckets);
    const id = this.#writer.resolve();
    name.length = prefix;
    return id;
  }

  #findRuns(tokens: TokenBytes, n: number, context: number, buckets: number | undefined): void {
    const runs = tokens.count - n + 1;
    for (let first = 0; first < runs; ) {
      const names = this.#names.spell(tokens, this.#writer.name, n, first);
      const ids = this.#ids.subarray(first, first + names.ends.length);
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
