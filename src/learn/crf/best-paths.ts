import { quote, StemmaError } from '../../errors/stemma-error.js';
import { type Chain, fillTrellis, type Path, type Trellis, traceBack, viterbi } from './chain.js';

const MOST_PATHS = 1000;

/** The best path that agrees with `parent` after `token`, and has another `label` there. */
interface Detour {
  readonly parent: Int32Array;
  readonly token: number;
  readonly label: number;
  readonly score: number;
}

/**
 * The `count` paths with the highest scores, best first, or all that are allowed if there are fewer.
 *
 * Every other path leaves a found one at some last token, so the next best is always a detour from one
 * already found (Nilsson and Goldberger 2001). Each further path takes time in tokens × labels.
 */
export function bestPaths(chain: Chain, count: number): Path[] {
  checkPathCount(count);
  const trellis = fillTrellis(chain);
  const paths = [viterbi(chain, trellis)];
  const queue: Detour[] = [];
  for (let free = paths[0].labels.length; paths.length < count; ) {
    for (const detour of detours(chain, trellis, paths[paths.length - 1], free)) {
      enqueue(queue, detour, count - paths.length);
    }
    const next = queue.shift();
    if (!next) break;
    const labels = next.parent.slice();
    traceBack(trellis, labels, next.token, next.label);
    paths.push({ labels, score: next.score });
    free = next.token;
  }
  return paths;
}

/** The detours at the first `free` tokens, over which the path is the best way to reach what follows. */
function* detours(chain: Chain, { scores }: Trellis, path: Path, free: number): Generator<Detour> {
  const { labelCount, scores: transitions } = chain.transitions;
  const { labels } = path;
  for (let token = 0; token < free; token++) {
    const through = (label: number): number =>
      scores[token * labelCount + label] +
      (token + 1 < labels.length ? transitions[label * labelCount + labels[token + 1]] : 0);
    for (let label = 0; label < labelCount; label++) {
      const score = path.score + (through(label) - through(labels[token]));
      if (label !== labels[token] && Number.isFinite(score)) yield { parent: labels, token, label, score };
    }
  }
}

/** Keeps the `room` best detours in order. */
function enqueue(queue: Detour[], detour: Detour, room: number): void {
  let position = queue.length;
  while (position > 0 && queue[position - 1].score < detour.score) position--;
  if (position >= room) return;
  queue.splice(position, 0, detour);
  queue.length = Math.min(queue.length, room);
}

/** Refuses a number of paths that {@link bestPaths} does not give. */
export function checkPathCount(count: number): void {
  if (!Number.isInteger(count) || count < 1 || count > MOST_PATHS) {
    throw new StemmaError(
      'BAD_ARGUMENT',
      `The number of paths must be a whole number from 1 to ${MOST_PATHS}, not ${quote(count)}.`,
    );
  }
}
