import type { OptionSet } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import {
  type InputKind,
  type NamedVector,
  type RawOutput,
  type Sample,
  Source,
} from '../../core/data/source.js';
import { Random } from '../../math/random.js';

/** A drawn example. */
export interface Drawn {
  readonly values: Float64Array;
  readonly output: RawOutput;
}

const BATCH_SIZE = 1024;

/** A source of seeded random vectors, whose features are named by position. Fewer examples are a prefix of more. */
export abstract class GeneratedSource<Set extends OptionSet> extends Source<NamedVector, Set> {
  /** @internal */
  protected abstract get plan(): {
    readonly examples: number;
    readonly features: number;
    readonly seed: number;
  };

  /** @internal Gives a function that draws the example at each position, in order. */
  protected abstract start(random: Random): (position: number) => Drawn;

  async inputKind(): Promise<InputKind> {
    return 'vector';
  }

  async *read(reading: Reading): AsyncGenerator<readonly Sample<NamedVector>[]> {
    const { examples, features, seed } = this.plan;
    const names = Array.from({ length: features }, (_, position) => String(position));
    const draw = this.start(new Random(seed));
    // The options decide every value.
    reading.hash(JSON.stringify(this));
    for (let first = 0; first < examples; first += BATCH_SIZE) {
      yield Array.from({ length: Math.min(BATCH_SIZE, examples - first) }, (_, offset) => {
        const { values, output } = draw(first + offset);
        return { input: { names, values }, output, place: { row: first + offset + 1 } };
      });
      await reading.run.pause();
    }
  }
}

/** A draw from the standard normal distribution in some dimensions. */
export function normalVector(random: Random, length: number): Float64Array {
  return new Float64Array(length).map(() => random.normal());
}
