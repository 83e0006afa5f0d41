import { ColumnFinder } from '../columnar/column-names.js';
import {
  LabelResponseProcessor,
  MultiLabelResponseProcessor,
} from '../columnar/responses/label-responses.js';
import { RegressionResponseProcessor } from '../columnar/responses/number-responses.js';
import type { ResponseProcessor } from '../columnar/responses/response-processor.js';
import { RowProcessor } from '../columnar/row-processor.js';
import type { Run } from '../compute/run.js';
import { wrongOption } from '../core/components/validation.js';
import type { Source } from '../core/data/source.js';
import { sourceFor, TextColumnSource } from '../core/data/text-column-source.js';
import type { Featurizer } from '../core/features/featurizer.js';
import type { Model } from '../core/model/model.js';
import type { Task } from '../core/tasks.js';
import { quoteList } from '../errors/stemma-error.js';

/** A source and a featurizer that together give a model's features and the right answers. */
export interface Answered {
  readonly source: Source;
  readonly featurizer: Featurizer;
  /** Set if the answers come from another column than in training. */
  readonly target?: string;
}

/** How to read test data whose answers are in `targets`, or by default where they were in training. */
export async function answeredBy(
  { task, space: { featurizer } }: Model,
  source: Source,
  targets: readonly string[],
  run: Run,
): Promise<Answered> {
  const own = featurizer instanceof RowProcessor ? (featurizer.options.response?.columns ?? []) : [];
  const finder = new ColumnFinder(own);
  const usual = async (): Promise<Answered> => ({ source: await sourceFor(featurizer, source), featurizer });
  if (targets.every((column) => finder.find(column) >= 0)) return usual();
  if (targets.length > 1 || own.length > 1) {
    throw wrongOption(
      'target',
      `several columns must have the names that they had in training: ${quoteList(own) || 'none'}.`,
    );
  }
  const [target] = targets;
  if ((await source.inputKind()) === 'table') {
    if (featurizer instanceof RowProcessor) {
      const response = responseIn(target, task, featurizer.options.response);
      return { source, featurizer: featurizer.with({ response }), target };
    }
    if (featurizer.inputKind === 'text')
      return { source: new TextColumnSource({ table: source, target }), featurizer, target };
  }
  run.warn('The option "target" is not used: the answers are found as they were in training.');
  return usual();
}

function responseIn(column: string, task: Task, trained: ResponseProcessor | undefined): ResponseProcessor {
  if (trained) return trained.with(trained.options.columns ? { columns: [column] } : { column });
  if (task === 'regress') return new RegressionResponseProcessor({ columns: [column] });
  return task === 'multi-label'
    ? new MultiLabelResponseProcessor({ column })
    : new LabelResponseProcessor({ column });
}
