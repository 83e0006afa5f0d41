import type { Trainer } from '../core/model/trainer.js';
import type { Task } from '../core/tasks.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { KMeansTrainer } from '../learn/cluster/k-means-trainer.js';
import { CRFTrainer } from '../learn/crf/crf-trainer.js';
import { LinearSGDTrainer } from '../learn/linear/linear-sgd-trainer.js';
import { LinearSVMTrainer } from '../learn/linear/linear-svm-trainer.js';
import { OneClassSVMTrainer } from '../learn/svm/one-class-svm-trainer.js';
import { GradientBoostingTrainer } from '../learn/trees/boosting/gradient-boosting-trainer.js';

/** What the choice of a trainer depends on. */
export interface DataOutline {
  readonly task: Task;
  /** Whether the features are mostly words, or otherwise very many and sparse. */
  readonly mostlyText: boolean;
  /** How many examples were seen in the look at the data. There may be more. */
  readonly examples?: number;
}

/** The trainer for a user who names none. */
export function defaultTrainer({ task, mostlyText }: DataOutline): Trainer {
  switch (task) {
    case 'classify':
      return mostlyText ? new LinearSVMTrainer() : new GradientBoostingTrainer();
    case 'regress':
      return mostlyText ? new LinearSGDTrainer() : new GradientBoostingTrainer();
    case 'tag':
      return new CRFTrainer();
    case 'multi-label':
      return new LinearSGDTrainer();
    case 'cluster':
      return new KMeansTrainer({ distance: mostlyText ? 'cosine' : 'euclidean' });
    case 'anomaly':
      return new OneClassSVMTrainer({ maxExamples: 10_000 });
    default:
      throw new StemmaError('UNSUPPORTED', `There is no default trainer for the task ${quote(task)}.`);
  }
}
