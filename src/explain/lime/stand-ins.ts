import * as v from 'valibot';
import type { ColumnProfile } from '../../columnar/profile.js';
import type { Cell } from '../../core/data/row.js';
import type { JsonObject } from '../../core/json.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { Random } from '../../math/random.js';

/** How many values stand for the training data's spread in a column. */
export const STAND_INS = 32;

const share = v.pipe(v.number(), v.minValue(0), v.maxValue(1));
const name = v.string();

const profileSchema = v.object({
  columns: v.array(
    v.variant('kind', [
      v.object({ kind: v.literal('text'), name }),
      v.object({ kind: v.literal('number'), name, quantiles: v.array(v.number()), missing: share }),
      v.object({
        kind: v.literal('category'),
        name,
        values: v.array(v.string()),
        counts: v.array(v.number()),
        missing: share,
      }),
    ]),
  ),
});

/** The statistics of each column, as a model stores them. */
export function columnsOf(profile: JsonObject | undefined): readonly ColumnProfile[] {
  if (v.is(profileSchema, profile)) return profile.columns;
  throw new StemmaError(
    'BAD_MODEL',
    "The model lacks the statistics of its table's columns. Train it again.",
  );
}

/**
 * Typical cells of a column: one from the middle of each of {@link STAND_INS} equal slices of its
 * distribution, in random order. Together the columns form a Latin hypercube, whose mean is far steadier than
 * that of random draws.
 */
export function standInsOf(column: Exclude<ColumnProfile, { kind: 'text' }>, random: Random): Cell[] {
  const cells = Array.from({ length: STAND_INS }, (_, slice) => {
    const rank = (slice + 0.5) / STAND_INS / (1 - column.missing);
    if (rank >= 1) return null;
    if (column.kind === 'number') return column.quantiles[Math.floor(rank * column.quantiles.length)];
    let left = rank * column.counts.reduce((sum, count) => sum + count, 0);
    return column.values.find((_value, position) => {
      left -= column.counts[position];
      return left < 0;
    });
  });
  return random.shuffle(cells);
}
