import { Run } from '../../compute/run.js';
import { sha256 } from '../../compute/sha256.js';
import type { Featurizer } from '../../core/features/featurizer.js';
import type { Model } from '../../core/model/model.js';
import type { Predictor } from '../../core/model/predictor.js';
import type { Task } from '../../core/tasks.js';
import { quoteList, StemmaError } from '../../errors/stemma-error.js';
import { LinearPredictor } from '../../learn/linear/linear-predictor.js';
import { assembleModel, type ImportOptions, type Origin, targetsOf } from '../imported-model.js';
import { objectOf, planInput, simpleName, type TribuoPlan } from './input-plan.js';
import { readTribuoModel, type TribuoModel } from './read-model.js';

/**
 * Opens a `LinearSGDModel` or `CRFModel` that Tribuo saved with `serializeToFile`. Tribuo's provenance
 * becomes `model.provenance.imported`.
 *
 * @example
 * const model = await importTribuo(await readFile('iris.tribuo'), { task: 'classify' });
 * model.predict({ sepalLength: 5.1, sepalWidth: 3.5, petalLength: 1.4, petalWidth: 0.2 });
 */
export async function importTribuo<Input = unknown, T extends Task = Task>(
  bytes: Uint8Array,
  options: ImportOptions<Input, T> = {},
): Promise<Model<Input, T>> {
  const file = readTribuoModel(bytes);
  const { predictor, features, provenance } = file;
  const given = targetsOf(options);
  const plan: TribuoPlan = options.featurizer
    ? { featurizer: options.featurizer as Featurizer, features, targets: given }
    : planInput(predictor.task, features, provenance, given);
  if (given && predictor.task === 'regress' && given.length !== predictor.outputNames.length) {
    throw new StemmaError(
      'BAD_OPTION',
      `The model predicts ${quoteList(predictor.outputNames)}, so it needs as many target columns, not ${quoteList(given)}.`,
    );
  }
  const { transformations } = objectOf(provenance.dataset) ?? {};
  if (Array.isArray(transformations) && transformations.length > 0) {
    new Run(options).warn(
      'The training data was transformed in Tribuo, and the file does not hold the fitted transformations. Give the model features that are transformed already.',
    );
  }
  return assembleModel(withTargetNames(predictor, plan.targets), plan, originOf(file, bytes), options);
}

/** Tribuo calls targets DIM-0, DIM-1 and so on, unless told their names. Here they are named after their columns. */
function withTargetNames(predictor: Predictor, targets: readonly string[] | undefined): Predictor {
  const { task, outputNames } = predictor;
  if (task !== 'regress' || targets?.length !== outputNames.length) return predictor;
  if (outputNames.every((name) => targets.includes(name))) return predictor;
  const numbered = outputNames.map((name) => targets[Number(/^DIM-(\d+)$/.exec(name)?.[1])]);
  const names = targets.every((target) => numbered.includes(target)) ? numbered : targets;
  return new LinearPredictor(task, names, predictor as LinearPredictor);
}

function originOf({ className, provenance }: TribuoModel, bytes: Uint8Array): Origin {
  const examples = objectOf(provenance.dataset)?.['num-examples'];
  return {
    trainer: {
      type: 'tribuo',
      model: className,
      trainer: simpleName(provenance.trainer),
      sha256: sha256(bytes),
    },
    imported: provenance,
    examples: typeof examples === 'number' ? examples : 0,
    trainedAt: new Date(String(provenance['trained-at'])).toJSON() ?? '',
  };
}
