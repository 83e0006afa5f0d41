import { wrongOption } from '../../core/components/validation.js';
import { shuffledByLabel, splitPositions } from '../../core/data/split.js';
import { formatCount } from '../../core/text-table.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { Random, range } from '../../math/random.js';

/** The ways to divide examples into folds. */
export const SPLITS = ['stratified', 'random', 'grouped', 'time-ordered'] as const;

/** One of {@link SPLITS}. */
export type Split = (typeof SPLITS)[number];

/** A division of examples. It is plain data, of one number per example however many folds there are. */
export interface Folds {
  readonly split: Split;
  readonly count: number;
  /** The fold that tests each example, or `NEVER_TESTED`, or `UNUSED`. */
  readonly testedIn: Int32Array;
}

const [NEVER_TESTED, UNUSED] = [-1, -2];

/** The examples that one fold learns from and is tested on, both in the order of the data. */
export function positionsOf(
  { split, testedIn }: Folds,
  fold: number,
): { train: Int32Array; test: Int32Array } {
  const all = range(testedIn.length);
  const trains = (other: number): boolean =>
    other !== UNUSED && (split === 'time-ordered' ? other < fold : other !== fold);
  return {
    train: all.filter((example) => trains(testedIn[example])),
    test: all.filter((example) => testedIn[example] === fold),
  };
}

/** Deals shuffled examples out in turn. The folds' sizes differ by one at most, and so do those of each stratum. */
export function dealtFolds(size: number, count: number, seed: number, strata?: Int32Array): Folds {
  requireEnough(count, size, 'examples');
  const testedIn = new Int32Array(size);
  shuffledByLabel(size, seed, strata).forEach((example, turn) => {
    testedIn[example] = turn % count;
  });
  return { split: strata ? 'stratified' : 'random', count, testedIn };
}

/** One fold that tests on a share of the examples. Of data larger than `most`, a sample of that size takes part. */
export function holdout(size: number, share: number, most: number, seed: number, strata?: Int32Array): Folds {
  const used = size > most ? splitPositions(size, most / size, seed, strata).test : range(size);
  const { test } = splitPositions(used.length, share, seed, strata && used.map((example) => strata[example]));
  const testedIn = new Int32Array(size).fill(UNUSED);
  for (const example of used) testedIn[example] = NEVER_TESTED;
  for (const position of test) testedIn[used[position]] = 0;
  return { split: strata ? 'stratified' : 'random', count: 1, testedIn };
}

/**
 * Keeps each group whole. From the largest down, a group joins the fold where it adds least to the sum of
 * the squared shares of the strata, which evens out both the folds' sizes and their labels.
 */
export function groupedFolds(
  groups: readonly string[],
  count: number,
  seed: number,
  strata: Int32Array = new Int32Array(groups.length),
): Folds {
  const members = new Map<string, number[]>();
  for (const [example, group] of groups.entries()) {
    if (!members.get(group)?.push(example)) members.set(group, [example]);
  }
  requireEnough(count, members.size, 'groups');
  const totals = tally(strata);
  const folds = Array.from({ length: count }, () => ({ size: 0, held: new Map<number, number>() }));
  const testedIn = new Int32Array(groups.length);
  for (const examples of new Random(seed)
    .shuffle([...members.values()])
    .sort((a, b) => b.length - a.length)) {
    const brought = [...tally(examples.map((example) => strata[example]))];
    const costs = folds.map(({ held }) =>
      brought.reduce((cost, [stratum, added]) => {
        const total = totals.get(stratum) as number;
        return cost + (added * (held.get(stratum) ?? 0)) / (total * total);
      }, 0),
    );
    const best = folds.reduce(
      (chosen, { size }, fold) =>
        (costs[fold] - costs[chosen] || size - folds[chosen].size) < 0 ? fold : chosen,
      0,
    );
    const { held } = folds[best];
    folds[best].size += examples.length;
    for (const [stratum, added] of brought) held.set(stratum, (held.get(stratum) ?? 0) + added);
    for (const example of examples) testedIn[example] = best;
  }
  return { split: 'grouped', count, testedIn };
}

/**
 * Cuts the examples by time into `count + 1` periods of about one size, the first of which takes the remainder.
 * Each later period is tested after learning from all before it. No cut falls between equal times.
 */
export function timeOrderedFolds(times: ArrayLike<number>, count: number): Folds {
  const size = times.length;
  const order = range(size).sort((a, b) => times[a] - times[b]);
  const cuts = range(size).filter((at) => at > 0 && times[order[at]] > times[order[at - 1]]);
  if (cuts.length < count) {
    throw tooFew(
      count,
      `${formatCount(count + 1)} different times`,
      Math.min(cuts.length + 1, size),
      cuts.length,
    );
  }
  const period = Math.floor(size / (count + 1));
  const testedIn = new Int32Array(size).fill(NEVER_TESTED);
  const starts: number[] = [];
  for (let fold = 0, cut = 0; fold < count; fold++, cut++) {
    const distance = (from: number): number => Math.abs(cuts[from] - (size - (count - fold) * period));
    // Each of the later folds needs a cut of its own.
    while (cut < cuts.length - (count - fold) && distance(cut + 1) < distance(cut)) cut++;
    starts.push(cuts[cut]);
  }
  for (const [fold, start] of starts.entries()) {
    for (const example of order.subarray(start, starts[fold + 1])) testedIn[example] = fold;
  }
  return { split: 'time-ordered', count, testedIn };
}

/** Refuses a number of folds that no data could have. */
export function checkFoldCount(count: number): void {
  if (!Number.isInteger(count) || count < 2)
    throw wrongOption('folds', `expected a whole number of at least 2, not ${count}.`);
}

function tally(values: Iterable<number>): Map<number, number> {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

function requireEnough(count: number, found: number, things: string): void {
  if (found < count) throw tooFew(count, `${formatCount(count)} ${things}`, found, found);
}

function tooFew(count: number, needed: string, found: number, mostFolds: number): StemmaError {
  const remedy = mostFolds < 2 ? '' : ` Ask for at most ${formatCount(mostFolds)} (--folds).`;
  return new StemmaError(
    'BAD_DATA',
    `${formatCount(count)} folds need ${needed}, and the data has ${formatCount(found)}.${remedy}`,
  );
}
