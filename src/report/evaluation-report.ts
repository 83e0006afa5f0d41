import type { Model } from '../core/model/model.js';
import type { Task } from '../core/tasks.js';
import { formatCount } from '../core/text-table.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { Evaluation } from '../evaluate/evaluation.js';
import type { EvaluationOf } from '../evaluate/evaluators.js';
import { figure, percent } from '../explain/figures.js';
import { tiles } from './blocks.js';
import type { Content } from './markup.js';
import { featuresCard, provenanceCard } from './model-cards.js';
import { renderPage } from './page.js';
import { anomalyCards } from './tasks/anomaly.js';
import { classificationCards } from './tasks/classification.js';
import { clusteringCards } from './tasks/clustering.js';
import { multiLabelCards } from './tasks/multi-label.js';
import { regressionCards } from './tasks/regression.js';
import { taggingCards } from './tasks/tagging.js';

/** Options of {@link evaluationReport}. */
export interface ReportOptions {
  /** The model that was evaluated. With it the report lists the top features. */
  readonly model?: Model;
  readonly title?: string;
}

interface Layout<T extends Task> {
  readonly subject: string;
  /** The metrics that head the page, and what to call them. */
  readonly headline: Readonly<Partial<Record<keyof EvaluationOf<T>['metrics'], string>>>;
  cards(evaluation: EvaluationOf<T>): Content;
}

const LAYOUTS: { readonly [T in Task]: Layout<T> } = {
  classify: {
    subject: 'a classifier',
    headline: {
      accuracy: 'Accuracy',
      macroF1: 'Macro F1',
      auc: 'AUC',
      logLoss: 'Log loss',
      calibrationError: 'Calibration error',
    },
    cards: classificationCards,
  },
  'multi-label': {
    subject: 'a multi-label model',
    headline: {
      microF1: 'Micro F1',
      macroF1: 'Macro F1',
      jaccard: 'Jaccard',
      accuracy: 'Wholly right',
      hammingLoss: 'Hamming loss',
    },
    cards: multiLabelCards,
  },
  regress: {
    subject: 'a regression model',
    headline: { rmse: 'RMSE', mae: 'MAE', r2: 'R²' },
    cards: regressionCards,
  },
  tag: {
    subject: 'a tagger',
    headline: {
      spanF1: 'Span F1',
      spanPrecision: 'Span precision',
      spanRecall: 'Span recall',
      accuracy: 'Token accuracy',
    },
    cards: taggingCards,
  },
  cluster: {
    subject: 'a clustering',
    headline: { silhouette: 'Silhouette', meanDistance: 'Mean distance', nmi: 'NMI', ami: 'AMI' },
    cards: clusteringCards,
  },
  anomaly: {
    subject: 'an anomaly detector',
    headline: { flaggedShare: 'Flagged', precision: 'Precision', recall: 'Recall', f1: 'F1', auc: 'AUC' },
    cards: anomalyCards,
  },
};

const PERCENTAGES = ['accuracy', 'flaggedShare'];

/**
 * An evaluation as one HTML document that needs no network, with the tables and charts that suit its task.
 * It quotes the inputs of the worst mistakes, unless they were not kept.
 *
 * @example
 * await writeFile('report.html', await evaluationReport(await evaluate(model, testRows), { model }));
 */
export async function evaluationReport(
  evaluation: Evaluation,
  { model, title }: ReportOptions = {},
): Promise<string> {
  if (!(evaluation instanceof Evaluation)) {
    throw new StemmaError('BAD_ARGUMENT', `A report needs what evaluate returns, not ${quote(evaluation)}.`);
  }
  const { task, metrics, examples, provenance } = evaluation;
  if (model && model.fingerprint !== provenance.model.fingerprint) {
    throw new StemmaError('BAD_ARGUMENT', 'The model is not the one that was evaluated.');
  }
  const { subject, headline, cards } = LAYOUTS[task];
  const figures = Object.entries(headline)
    .filter(([metric]) => metric in metrics)
    .map(
      ([metric, name]) => [name, (PERCENTAGES.includes(metric) ? percent : figure)(metrics[metric])] as const,
    );
  const { trainer } = provenance.model.provenance;
  return renderPage({
    title: title ?? `Evaluation of ${subject}`,
    subtitle: `${formatCount(examples)} test examples · ${trainer.type} · model ${provenance.model.fingerprint.slice(0, 12)}`,
    body: [
      tiles(figures),
      cards(evaluation as never),
      model && featuresCard(model),
      provenanceCard(provenance),
    ],
  });
}
