import { padded } from '../../../compute/kernel.js';
import type { Run } from '../../../compute/run.js';
import { Random } from '../../../math/random.js';
import type { TreeCollector } from '../engine/tree-collector.js';
import type { BoostingWorkspace } from './boosting-memory.js';
import type { Fold } from './folds.js';
import type { LeafwiseGrower } from './leafwise-grower.js';
import type { Objective } from './objective.js';

/** What a round draws at random, and when to stop. */
export interface RoundSettings {
  readonly sampleShare: number;
  readonly patience: number;
  readonly seed: number;
}

/** The number of rounds, from 1, after which held-out loss was lowest, and that loss. */
export interface BestRound {
  readonly rounds: number;
  readonly loss: number;
}

/** A round counts as progress if it takes this share of the first loss off the best one. */
const TOLERANCE = 1e-5;

/** Runs rounds of boosting, each of which adds a tree for every output. */
export class Booster {
  readonly #random: Random;

  constructor(
    private readonly workspace: BoostingWorkspace,
    private readonly grower: LeafwiseGrower,
    private readonly objective: Objective,
    private readonly settings: RoundSettings,
  ) {
    this.#random = new Random(settings.seed);
  }

  /** Boosts a model for each fold, side by side. If they hold nothing out, the last round is the best. */
  async boost(folds: readonly Fold[], rounds: number, run: Run, trees?: TreeCollector): Promise<BestRound> {
    const scores = folds.map((_, fold) => this.#resetScores(fold));
    const stops = folds[0].fitted < folds[0].order.length;
    let [firstLoss, bestLoss, bestRound] = [0, Number.POSITIVE_INFINITY, rounds];
    for (let done = 0; done <= rounds; done++) {
      let loss = 0;
      for (const [position, fold] of folds.entries()) {
        this.workspace.arrays.order.set(fold.order);
        loss += this.workspace.kernel.beginRound(scores[position], fold.fitted, fold.order.length);
        if (done < rounds) await this.#addRound(fold, run, trees);
      }
      if (done === 0) firstLoss = loss;
      else if (stops && (done === 1 || loss < bestLoss - TOLERANCE * firstLoss))
        [bestLoss, bestRound] = [loss, done];
      if (done - bestRound >= this.settings.patience) break;
      if (done < rounds)
        run.progress(trees ? 'training' : 'counting rounds', done + 1, stops ? undefined : rounds);
    }
    return { rounds: bestRound, loss: bestLoss };
  }

  /** Returns the address of a fold's scores. */
  #resetScores(fold: number): number {
    const { scores, order } = this.workspace.arrays;
    const { start } = this.objective;
    const stride = padded(order.length);
    const own = scores.subarray(fold * start.length * stride);
    for (const [output, score] of start.entries()) own.fill(score, output * stride, (output + 1) * stride);
    return own.byteOffset;
  }

  async #addRound(fold: Fold, run: Run, trees: TreeCollector | undefined): Promise<void> {
    const { order, fitted } = this.#drawRows(fold);
    for (const [output, unit] of this.objective.units.entries()) {
      if (output > 0 || order !== fold.order) this.workspace.arrays.order.set(order);
      this.workspace.kernel.beginTree(output, this.#random.uint32(), this.#random.uint32());
      const tree = await this.grower.grow(fitted, unit, run);
      trees?.add(tree);
      await run.pause();
    }
  }

  /** Draws without replacement and in order (Knuth's algorithm S). The other rows are held out for the round. */
  #drawRows(fold: Fold): Fold {
    const fitted = Math.ceil(this.settings.sampleShare * fold.fitted);
    if (fitted === fold.fitted) return fold;
    const order = fold.order.slice();
    for (let place = 0, drawn = 0, passed = fitted; place < fold.fitted; place++) {
      const taken = this.#random.integer(fold.fitted - place) < fitted - drawn;
      order[taken ? drawn++ : passed++] = fold.order[place];
    }
    return { order, fitted };
  }
}
