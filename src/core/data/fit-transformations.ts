import { StemmaError } from '../../errors/stemma-error.js';
import { range } from '../../math/random.js';
import { FeatureMap } from '../features/feature-map.js';
import { FeatureSpace } from '../features/feature-space.js';
import { selectNames } from '../features/select-names.js';
import type { Transformation } from '../features/transformation.js';
import { renumberRows, type SparseRows, withOwnValues } from './sparse-rows.js';

/** Rows together with the way that they were made. */
export interface RowsInSpace<Input> {
  readonly rows: SparseRows;
  readonly space: FeatureSpace<Input>;
}

/** Keeps the features that pass a test, in their order. */
export function keepFeatures<Input>(
  { rows, space }: RowsInSpace<Input>,
  keep: (id: number) => boolean,
): RowsInSpace<Input> {
  if (space.transformers.length > 0) {
    throw new StemmaError('BAD_OPTION', 'Features must be selected before their values are transformed.');
  }
  const kept = range(space.features.size).filter(keep);
  if (kept.length === space.features.size) return { rows, space };
  const newIds = new Int32Array(space.features.size).fill(-1);
  for (let id = 0; id < kept.length; id++) newIds[kept[id]] = id;
  const features = new FeatureMap(selectNames(space.features.table, kept));
  return { rows: renumberRows(rows, newIds), space: new FeatureSpace({ ...space, features }) };
}

/** Fits and applies transformations: first those that select features, then the others in order. */
export function fitTransformations<Input>(
  start: RowsInSpace<Input>,
  transformations: readonly Transformation[],
  values: 'keep' | 'overwrite',
): RowsInSpace<Input> {
  let { rows, space } = start;
  for (const transformation of transformations) {
    const keep = transformation.select?.(rows, space.features);
    if (keep) ({ rows, space } = keepFeatures({ rows, space }, keep));
  }
  const transformers = [...space.transformers];
  for (const transformation of transformations) {
    const transformer = transformation.fit?.(rows, space.features);
    if (!transformer) continue;
    if (values === 'keep' && rows.values === start.rows.values) rows = withOwnValues(rows);
    rows = transformer.apply(rows);
    transformers.push(transformer);
  }
  const all = [...space.transformations, ...transformations.map((transformation) => transformation.toJSON())];
  return { rows, space: new FeatureSpace({ ...space, transformations: all, transformers }) };
}
