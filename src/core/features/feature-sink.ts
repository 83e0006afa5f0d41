import { NameBuffer } from './name-buffer.js';

/**
 * Where a featurizer writes the features of one input.
 *
 * The simple way is `sink.add(name, value)`. The fast way makes no strings: note `sink.name.length`,
 * append to `sink.name`, call an `emit` method, and set the length back. Whatever `sink.name` holds when a
 * featurizer is called is a prefix, such as a column's name, that it must leave in place.
 *
 * A value of NaN marks a feature as missing. Infinite values are refused.
 */
export abstract class FeatureSink {
  /** The name of the next feature. */
  readonly name = new NameBuffer();

  /** Adds `value` to the feature whose name is the current prefix followed by `name`. */
  add(name: string, value = 1): void {
    const prefix = this.name.length;
    this.name.append(name);
    this.emit(value);
    this.name.length = prefix;
  }

  /** Adds `value` to the feature that `name` spells. */
  abstract emit(value: number): void;

  /** Sets the feature that `name` spells to 1, however often this is called. */
  abstract emitOnce(): void;

  /**
   * Counts the feature that `name` spells in one of `buckets` features. The bucket's name is the first
   * `prefix` bytes of the name, then `hash=` and its number.
   * @internal
   */
  emitHashed(buckets: number, prefix: number, once: boolean): void {
    spellBucket(this.name, prefix, (this.name.seal() >>> 0) % buckets);
    if (once) this.emitOnce();
    else this.emit(1);
  }

  /** Ends one token's features. A featurizer of sequences calls this after each token; others never do. */
  abstract endRow(): void;
}

/** Makes `name` that of a bucket of hashed features, after its first `prefix` bytes. */
export function spellBucket(name: NameBuffer, prefix: number, bucket: number): void {
  name.length = prefix;
  appendDigits(name.append('hash='), bucket);
}

function appendDigits(name: NameBuffer, number: number): void {
  if (number >= 10) appendDigits(name, Math.floor(number / 10));
  name.appendByte(0x30 + (number % 10));
}

/** A feature of one example. */
export interface Feature {
  readonly name: string;
  readonly value: number;
}

/** A sink that keeps features by name, for code that inspects or rewrites those of a single input. */
export class FeatureList extends FeatureSink {
  readonly #rows: Feature[][] = [];
  readonly #values = new Map<string, number>();

  emit(value: number): void {
    const name = this.name.toString();
    this.#values.set(name, (this.#values.get(name) ?? 0) + value);
  }

  emitOnce(): void {
    this.#values.set(this.name.toString(), 1);
  }

  endRow(): void {
    this.#rows.push(this.take());
  }

  /** Removes and returns the features written since the last row ended, in order of first appearance. */
  take(): Feature[] {
    const features = Array.from(this.#values, ([name, value]) => ({ name, value }));
    this.#values.clear();
    return features;
  }

  /** Removes and returns the rows that have ended. */
  takeRows(): Feature[][] {
    return this.#rows.splice(0);
  }
}
