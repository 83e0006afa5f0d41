import { Reading } from '../core/data/reading.js';
import type { Source } from '../core/data/source.js';
import type { Trainer } from '../core/model/trainer.js';
import type { Task } from '../core/tasks.js';
import { KMeansTrainer } from '../learn/cluster/k-means-trainer.js';
import { CRFTrainer } from '../learn/crf/crf-trainer.js';
import { LinearSGDTrainer } from '../learn/linear/linear-sgd-trainer.js';
import { LinearSVMTrainer } from '../learn/linear/linear-svm-trainer.js';
import { AdaGrad } from '../learn/optimisers/optimisers.js';
import { OneClassSVMTrainer } from '../learn/svm/one-class-svm-trainer.js';
import { GradientBoostingTrainer } from '../learn/trees/boosting/gradient-boosting-trainer.js';
import { IsolationForestTrainer } from '../learn/trees/isolation/isolation-forest-trainer.js';

/** What the choice of a trainer depends on. */
export interface DataOutline {
  readonly task: Task;
  /** Whether the features are mostly words, or otherwise very many and sparse. */
  readonly mostlyText: boolean;
  /** Whether they are nothing but the words of the default text recipe. */
  readonly onlyText?: boolean;
  readonly source: Source;
}

/** The one-class SVM's time grows with the square of its examples, so by default it gets at most this many. */
const MOST_SVM_EXAMPLES = 10_000;

/**
 * A word's TF-IDF value is small, so its weight must grow large to lift a rare label past one half. With the
 * parts of 20 Newsgroups' names as labels, macro F1 is 0.73 at this rate and 0.57 at the usual 0.1.
 */
const TEXT_LABEL_RATE = 2;

/** The trainer for a user who names none. */
export async function defaultTrainer(outline: DataOutline): Promise<Trainer> {
  const { task, mostlyText } = outline;
  switch (task) {
    case 'classify':
      return mostlyText ? new LinearSVMTrainer() : new GradientBoostingTrainer();
    case 'regress':
      return mostlyText ? new LinearSGDTrainer() : new GradientBoostingTrainer();
    case 'tag':
      return new CRFTrainer();
    case 'multi-label':
      return new LinearSGDTrainer(
        mostlyText ? { optimiser: new AdaGrad({ learningRate: TEXT_LABEL_RATE }) } : {},
      );
    case 'cluster':
      return new KMeansTrainer({ distance: mostlyText ? 'cosine' : 'euclidean' });
    case 'anomaly':
      return defaultDetector(outline);
  }
}

async function defaultDetector({ mostlyText, onlyText, source }: DataOutline): Promise<Trainer> {
  // A split on one word tells almost nothing, so large text is sampled for the SVM instead.
  if (!mostlyText && (await holdsMoreThan(source, MOST_SVM_EXAMPLES))) return new IsolationForestTrainer();
  // A text of unknown words is all zeros. By distance that is nearer to every text than they are to each other.
  return new OneClassSVMTrainer({ maxExamples: MOST_SVM_EXAMPLES, kernel: onlyText ? 'linear' : 'rbf' });
}

async function holdsMoreThan(source: Source, examples: number): Promise<boolean> {
  let seen = 0;
  for await (const batch of source.read(new Reading({ skipBadRows: true }))) {
    seen += batch.length;
    if (seen > examples) return true;
  }
  return false;
}
