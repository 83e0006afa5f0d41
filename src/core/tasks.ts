/** The kinds of thing that a model can predict. */
export const TASKS = ['classify', 'multi-label', 'regress', 'tag', 'cluster', 'anomaly'] as const;

/** A kind of thing to predict. It types datasets, trainers and models. */
export type Task = (typeof TASKS)[number];

/** The tasks in which an example is one row of features. In tagging it is a row per token. */
export type RowTask = Exclude<Task, 'tag'>;

/** Whether training and evaluation need the output of every example. */
export function isSupervised(task: Task): boolean {
  return task !== 'cluster' && task !== 'anomaly';
}

/** The output of an example whose answer is not known, as at prediction time. */
export const UNKNOWN: unique symbol = Symbol.for('stemma.unknown');

/** What the predictions of all tasks have in common. */
export interface PredictionFlags {
  /** Set when the model knows none of the input's features, so the prediction is only its prior. */
  readonly noKnownFeatures?: true;
}

/** A classifier's answer. */
export interface LabelPrediction extends PredictionFlags {
  readonly label: string;
  readonly probability: number;
  /** The probability of every label. They sum to 1. */
  readonly scores: Readonly<Record<string, number>>;
}

/** A multi-label model's answer. */
export interface LabelSetPrediction extends PredictionFlags {
  /** The labels whose probability is at least one half. */
  readonly labels: readonly string[];
  /** The probability of every label, each on its own. */
  readonly scores: Readonly<Record<string, number>>;
}

/** A regression model's answer. */
export interface ValuePrediction extends PredictionFlags {
  /** The value of the first target, which is usually the only one. */
  readonly value: number;
  /** The value of each target, when there are several. */
  readonly values?: Readonly<Record<string, number>>;
}

/** A run of tokens with one type, such as a name. */
export interface Span {
  readonly type: string;
  readonly text: string;
  /** Offsets into the input text, or token positions if the input was tokens. `end` is exclusive. */
  readonly start: number;
  readonly end: number;
  /** The probability that exactly this span is right. */
  readonly confidence: number;
}

/** A tagger's answer. */
export interface TagPrediction extends PredictionFlags {
  readonly tokens: readonly string[];
  readonly tags: readonly string[];
  readonly spans: readonly Span[];
}

/** A clustering's answer. */
export interface ClusterPrediction extends PredictionFlags {
  /** The number of the nearest centroid, from 0. */
  readonly cluster: number;
  readonly distance: number;
}

/** An anomaly detector's answer. */
export interface AnomalyPrediction extends PredictionFlags {
  readonly anomaly: boolean;
  /** Higher for stranger inputs. Above 0 is an anomaly. */
  readonly score: number;
}

interface TaskTypes {
  classify: { output: string; prediction: LabelPrediction };
  'multi-label': { output: readonly string[]; prediction: LabelSetPrediction };
  regress: { output: Readonly<Record<string, number>>; prediction: ValuePrediction };
  tag: { output: readonly string[]; prediction: TagPrediction };
  /** The output is a reference class, which training ignores and evaluation compares with. */
  cluster: { output: string; prediction: ClusterPrediction };
  anomaly: { output: boolean; prediction: AnomalyPrediction };
}

/** The right answer for one example of a task. */
export type Output<T extends Task> = TaskTypes[T]['output'];

/** A model's answer for one input of a task. */
export type Prediction<T extends Task = Task> = TaskTypes[T]['prediction'];
