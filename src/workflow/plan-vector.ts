import { VectorFeaturizer, type VectorInput } from '../columnar/vector-featurizer.js';
import type { NamedVector } from '../core/data/source.js';
import type { Transformation } from '../core/features/transformation.js';
import { isRecord } from '../core/json.js';
import { locate, StemmaError } from '../errors/stemma-error.js';
import { ImputeTransformation } from '../transform/numeric-transformations.js';
import { LinearScalingTransformation, StandardiseTransformation } from '../transform/scaling.js';
import { defaultTrainer } from './default-trainer.js';
import { firstBatch, taskOfOutputs } from './first-look.js';
import type { Plan, PlanRequest } from './plan.js';

/** Vectors are like text if they have this many features, and each has at most this share of them. */
const [MANY_FEATURES, SPARSE_SHARE] = [1000, 0.05];

/** The default recipe for ready-made vectors: as they are, or scaled and filled in if the trainer needs that. */
export async function planVector(request: PlanRequest): Promise<Plan> {
  const { source, run } = request;
  const task = await taskOfOutputs(request);
  const samples = await firstBatch(source);
  if (samples.length === 0) throw new StemmaError('BAD_DATA', 'There are no examples to train on.');
  const featurizer = featurizerFor(samples.map(({ input }) => input));
  const names = new Set<string>();
  const values: number[] = [];
  for (const { input, place } of samples.slice(0, 256)) {
    try {
      for (const { name, value } of featurizer.features(input as VectorInput)) {
        names.add(name);
        values.push(value);
      }
    } catch (error) {
      if (!request.skipBadRows) throw locate(error, place);
    }
  }
  const filled = values.length / Math.min(samples.length, 256) / names.size;
  const mostlyText = names.size >= MANY_FEATURES && filled <= SPARSE_SHARE;
  const trainer = request.trainer ?? (await defaultTrainer({ task, mostlyText, source }));

  const scaling = trainer.needsScaling ? scalingFor(values, filled) : undefined;
  if (scaling) run.note(`The features are scaled by the transformation ${scaling.type}.`);
  const imputes =
    !trainer.acceptsMissing && (featurizer.options.length !== undefined || values.some(Number.isNaN));
  const transformations = [...(imputes ? [new ImputeTransformation()] : []), ...(scaling ? [scaling] : [])];
  return { task, featurizer, transformations, trainer };
}

/** Plain arrays are accepted wherever the features are positions from 0, as in an IDX file. */
function featurizerFor(inputs: readonly unknown[]): VectorFeaturizer {
  const [first] = inputs;
  if (!isRecord(first) || !Array.isArray(first.names)) {
    return new VectorFeaturizer({ length: (first as Partial<ArrayLike<number>>).length });
  }
  const { names } = first as unknown as NamedVector;
  const digits = names[0]?.length ?? 1;
  const arePositions =
    names.length > 0 &&
    names.every((name, position) => name === String(position).padStart(digits, '0')) &&
    inputs.every((input) => sameNames((input as NamedVector).names, names));
  return new VectorFeaturizer(arePositions ? { length: names.length, digits } : { namedOnly: true });
}

function sameNames(own: readonly string[] | undefined, names: readonly string[]): boolean {
  return own === names || (own?.length === names.length && names.every((name, at) => name === own[at]));
}

/** Standardising would blow up a pixel or count that is nearly always 0, so those are scaled by their range. */
function scalingFor(values: readonly number[], filled: number): Transformation | undefined {
  if (!values.some((value) => Math.abs(value) > 1)) return undefined;
  const areAmounts = filled < 0.5 && !values.some((value) => value < 0);
  return areAmounts ? new LinearScalingTransformation() : new StandardiseTransformation();
}
