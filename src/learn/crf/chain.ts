import type { Transitions } from './transitions.js';

/** The scores of every labelling of one sequence. */
export interface Chain {
  /** The score of label j at token t is at `t * labelCount + j`. -Infinity forbids it. */
  readonly local: Float64Array;
  readonly transitions: Transitions;
}

/** A label for each token, with the sum of their local and transition scores. */
export interface Path {
  readonly labels: Int32Array;
  readonly score: number;
}

/** For each token and label, laid out like `local`: the best path that ends there. */
export interface Trellis {
  readonly scores: Float64Array;
  /** That path's label at the token before. */
  readonly previous: Int32Array;
}

/** The path with the highest score (Viterbi 1967). */
export function viterbi(chain: Chain, trellis = fillTrellis(chain)): Path {
  const { labelCount } = chain.transitions;
  const labels = new Int32Array(chain.local.length / labelCount);
  if (labels.length === 0) return { labels, score: 0 };
  const last = chain.local.length - labelCount;
  const best = leaderOf(trellis.scores, last, labelCount);
  traceBack(trellis, labels, labels.length - 1, best);
  return { labels, score: trellis.scores[last + best] };
}

/**
 * scores[t][j] = local[t][j] + max over i of (scores[t - 1][i] + transitions[i][j])
 *
 * The search for each j starts from the leading i, and tries the others from the best transition down until not even
 * the runner-up's score could win. That is exact, and usually takes one step rather than one for each label.
 */
export function fillTrellis({ local, transitions }: Chain): Trellis {
  const { labelCount, predecessors, scores: weights } = transitions;
  const scores = local.slice();
  const previous = new Int32Array(local.length);
  for (let row = labelCount, before = 0; row < local.length; before = row, row += labelCount) {
    const leader = leaderOf(scores, before, labelCount);
    let runnerUp = Number.NEGATIVE_INFINITY;
    for (let from = 0; from < labelCount; from++) {
      if (scores[before + from] > runnerUp && from !== leader) runnerUp = scores[before + from];
    }
    for (let to = 0; to < labelCount; to++) {
      let bestFrom = leader;
      let best = scores[before + leader] + weights[leader * labelCount + to];
      for (let next = to * labelCount, end = next + labelCount; next < end; next++) {
        const from = predecessors[next];
        const weight = weights[from * labelCount + to];
        if (runnerUp + weight <= best) break;
        if (scores[before + from] + weight <= best) continue;
        best = scores[before + from] + weight;
        bestFrom = from;
      }
      scores[row + to] += best;
      previous[row + to] = bestFrom;
    }
  }
  return { scores, previous };
}

/** Overwrites `labels` up to and including `token` with the best path that has `label` there. */
export function traceBack({ previous }: Trellis, labels: Int32Array, token: number, label: number): void {
  const labelCount = previous.length / labels.length;
  labels[token] = label;
  for (; token > 0; token--) labels[token - 1] = previous[token * labelCount + labels[token]];
}

/** The label with the highest score in a row; of equals, the first. */
function leaderOf(scores: Float64Array, row: number, labelCount: number): number {
  let leader = 0;
  for (let label = 1; label < labelCount; label++)
    if (scores[row + label] > scores[row + leader]) leader = label;
  return leader;
}
