/** The scores of every labelling of one sequence. A score of -Infinity forbids a label or a transition. */
export interface Chain {
  readonly labelCount: number;
  /** The score of label j at token t is at `t * labelCount + j`. */
  readonly local: Float64Array;
  /** The score of label j straight after label i is at `i * labelCount + j`. */
  readonly transitions: Float64Array;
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

/** The path with the highest score (Viterbi 1967). Of equal choices it takes the lower label. */
export function viterbi(chain: Chain, trellis = fillTrellis(chain)): Path {
  const { labelCount, local } = chain;
  const labels = new Int32Array(local.length / labelCount);
  if (labels.length === 0) return { labels, score: 0 };
  const last = local.length - labelCount;
  let best = 0;
  for (let label = 1; label < labelCount; label++) {
    if (trellis.scores[last + label] > trellis.scores[last + best]) best = label;
  }
  traceBack(trellis, labels, labels.length - 1, best);
  return { labels, score: trellis.scores[last + best] };
}

/** scores[t][j] = local[t][j] + max over i of (scores[t - 1][i] + transitions[i][j]) */
export function fillTrellis({ labelCount, local, transitions }: Chain): Trellis {
  const scores = local.slice();
  const previous = new Int32Array(local.length);
  for (let row = labelCount; row < local.length; row += labelCount) {
    const before = row - labelCount;
    for (let to = 0; to < labelCount; to++) {
      let best = Number.NEGATIVE_INFINITY;
      let bestFrom = 0;
      for (let from = 0, transition = to; from < labelCount; from++, transition += labelCount) {
        const score = scores[before + from] + transitions[transition];
        if (score > best) {
          best = score;
          bestFrom = from;
        }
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
