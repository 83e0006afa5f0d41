import { quote } from '../../errors/stemma-error.js';
import { badArgument, checkIndex, checkList } from '../../math/checks.js';
import { DenseMatrix } from '../../math/dense-matrix.js';
import { DenseVector } from '../../math/dense-vector.js';
import { exp } from '../../math/elementary.js';
import type { Vector } from '../../math/vector.js';
import { bestPaths } from './best-paths.js';
import { type Chain, viterbi } from './chain.js';
import {
  type CRFGradient,
  type CRFShape,
  type CRFTensors,
  checkTensors,
  sumRows,
  zeroTensors,
} from './crf-tensors.js';
import { Posterior } from './posterior.js';
import { Transitions } from './transitions.js';

/** Labels for the tokens from `begin` on. */
export interface Chunk {
  readonly begin: number;
  readonly labels: ArrayLike<number>;
}

/**
 * The weights of a linear-chain conditional random field (Lafferty, McCallum and Pereira 2001) in float64,
 * with inference and gradients. Labels and features are ids, and a sequence is a vector for each token,
 * sparse or dense in any mixture. A labelling y has a probability in proportion to e^score, where
 * `score = Σ_t biases[y_t] + featureLabel[y_t] · x_t + labelLabel[y_(t-1)][y_t]`.
 *
 * @example
 * const parameters = new CRFParameters({ featureCount: 2, labelCount: 2 });
 * const tokens = [DenseVector.from([1, 0]), DenseVector.from([0, 1])];
 * parameters.update(parameters.valueAndGradient(tokens, [1, 0]).gradient);
 * parameters.predict(tokens); // [1, 0]
 */
export class CRFParameters implements CRFShape {
  readonly featureCount: number;
  readonly labelCount: number;
  #tensors: CRFTensors;

  /** Starts from zeros of a shape, or from tensors, which are shared and not copied. */
  constructor(start: CRFShape | CRFTensors) {
    this.#tensors = Array.isArray(start)
      ? dense(start as CRFTensors)
      : zeroTensors({ ...(start as CRFShape) });
    const { featureCount, labelCount } = checkTensors(this.#tensors);
    if (labelCount === 0) throw badArgument('A CRF needs at least one label.');
    this.featureCount = featureCount;
    this.labelCount = labelCount;
  }

  /** A copy of a label's weight for each feature. */
  getFeatureWeights(label: number): DenseVector {
    return this.#tensors[1].row(this.#checkLabel(label)).copy();
  }

  getBias(label: number): number {
    return this.#tensors[0].get(this.#checkLabel(label));
  }

  getWeight(label: number, feature: number): number {
    return this.#tensors[1].get(this.#checkLabel(label), checkIndex(feature, this.featureCount, 'feature'));
  }

  /** For each token, the score of each label without regard to its neighbours. */
  getLocalScores(features: readonly Vector[]): DenseVector[] {
    const [biases, featureLabel] = this.#tensors;
    return Array.from(checkList(features, 'features'), (token) =>
      featureLabel.leftMultiply(token).addInPlace(biases),
    );
  }

  /** The local scores, with the label-label weights themselves. */
  getCliqueValues(features: readonly Vector[]): {
    localValues: DenseVector[];
    transitionValues: DenseMatrix;
  } {
    return { localValues: this.getLocalScores(features), transitionValues: this.#tensors[2] };
  }

  /** The most probable labelling, by Viterbi's algorithm. */
  predict(features: readonly Vector[]): number[] {
    return Array.from(viterbi(this.#chain(features)).labels);
  }

  /** The `count` most probable labellings, best first, or all of them if there are fewer. */
  predictBest(features: readonly Vector[], count: number): { labels: number[]; probability: number }[] {
    const chain = this.#chain(features);
    const posterior = new Posterior(chain);
    return bestPaths(chain, count).map(({ labels, score }) => ({
      labels: Array.from(labels),
      probability: Math.min(exp(score - posterior.logPartition), 1),
    }));
  }

  /** For each token, the probability of each label. */
  predictMarginals(features: readonly Vector[]): DenseVector[] {
    const marginals = new Posterior(this.#chain(features)).marginals;
    const matrix = new DenseMatrix(features.length, this.labelCount, marginals);
    return features.map((_, token) => matrix.row(token));
  }

  /** The probability that each chunk has its labels, by constrained forward-backward (Culotta and McCallum 2004). */
  predictConfidenceUsingCBP(features: readonly Vector[], chunks: readonly Chunk[]): number[] {
    const posterior = new Posterior(this.#chain(features));
    return Array.from(checkList(chunks, 'chunks'), ({ begin, labels }) => {
      const pinned = this.#checkLabels(labels);
      if (checkIndex(begin, features.length, "chunk's beginning") + pinned.length > features.length) {
        throw badArgument(
          `A chunk of ${pinned.length} from ${begin} passes the last of ${features.length} tokens.`,
        );
      }
      return posterior.probabilityOf(begin, pinned);
    });
  }

  /**
   * The log-likelihood of `labels`, which is at most 0, and its gradient: observed less expected counts. The loss is
   * `-value`, and {@link update} with the gradient makes the labels more likely. If every token is sparse, so is
   * the feature-label gradient.
   */
  valueAndGradient(
    features: readonly Vector[],
    labels: ArrayLike<number>,
  ): { value: number; gradient: CRFGradient } {
    const chain = this.#chain(features);
    const truth = this.#checkLabels(labels);
    if (truth.length !== features.length) {
      throw badArgument(
        `The sequence has ${features.length} tokens and ${truth.length} labels. Give each token one.`,
      );
    }
    const { labelCount } = this;
    const posterior = new Posterior(chain);
    const slopes = new DenseMatrix(truth.length, labelCount, posterior.marginals).scale(-1);
    const labelLabel = new DenseMatrix(labelCount, labelCount);
    let value = -posterior.logPartition;
    truth.forEach((label, token) => {
      value += chain.local[token * labelCount + label];
      if (token + 1 < truth.length) {
        value += chain.transitions.scores[label * labelCount + truth[token + 1]];
        labelLabel.addAt(label, truth[token + 1], 1);
        labelLabel.forEachInPlace(
          (sum, from, to) => sum + slopes.get(token, from) * posterior.step(token, from, to),
        );
      }
      slopes.addAt(token, label, 1);
    });
    const featureLabel = sumRows(this, !features.every((token) => token.isSparse), (row, label) => {
      for (const [token, vector] of features.entries()) row.addInPlace(vector, slopes.get(token, label));
    });
    return { value: Math.min(value, 0), gradient: [slopes.columnSum(), featureLabel, labelLabel] };
  }

  /** Zeros in the shapes of the weights. */
  getEmptyCopy(): CRFTensors {
    return zeroTensors(this);
  }

  /** The weights themselves: changing them changes the parameters. */
  get(): CRFTensors {
    return this.#tensors;
  }

  /** Replaces the weights with tensors of the same shapes, which are shared and not copied. */
  set(tensors: CRFTensors): void {
    checkTensors(tensors, this);
    this.#tensors = dense(tensors);
  }

  /** Adds a gradient to the weights. */
  update(gradient: CRFGradient): void {
    checkTensors(gradient, this);
    this.#tensors[0].addInPlace(gradient[0]);
    this.#tensors[1].intersectAndAddInPlace(gradient[1]);
    this.#tensors[2].intersectAndAddInPlace(gradient[2]);
  }

  /** The sum of the first `size` gradients, which are left as they are. */
  merge(gradients: readonly CRFGradient[], size = checkList(gradients, 'gradients').length): CRFGradient {
    const chosen = gradients.slice(0, checkIndex(size, gradients.length + 1, 'number of gradients'));
    const [biases, , labelLabel] = zeroTensors({ featureCount: 0, labelCount: this.labelCount });
    for (const gradient of chosen) {
      checkTensors(gradient, this);
      biases.addInPlace(gradient[0]);
      labelLabel.intersectAndAddInPlace(gradient[2]);
    }
    const featureLabel = sumRows(this, !chosen.every((gradient) => gradient[1].isSparse), (row, label) => {
      for (const gradient of chosen) row.addInPlace(gradient[1].row(label));
    });
    return [biases, featureLabel, labelLabel];
  }

  #chain(features: readonly Vector[]): Chain {
    const local = DenseMatrix.from(this.getLocalScores(features)).values;
    return { local, transitions: new Transitions(this.labelCount, this.#tensors[2].values) };
  }

  #checkLabel(label: number): number {
    return checkIndex(label, this.labelCount, 'label');
  }

  #checkLabels(labels: ArrayLike<number>): number[] {
    return Array.from(checkList(labels, 'labels'), (label) => this.#checkLabel(label));
  }
}

function dense(tensors: CRFTensors): CRFTensors {
  const [biases, ...matrices] = tensors;
  if (biases instanceof DenseVector && matrices.every((matrix) => matrix instanceof DenseMatrix))
    return [...tensors];
  throw badArgument(`The weights must be a DenseVector and two of DenseMatrix, not ${quote(tensors)}.`);
}
