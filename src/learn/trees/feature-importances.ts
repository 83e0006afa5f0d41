import type { Model } from '../../core/model/model.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { Ensemble } from './ensemble.js';
import { featuresByColumn } from './split-tests.js';
import { TreePredictor } from './tree-predictor.js';

/** What is read of a model to describe its trees. */
export type TreeModel = Pick<Model, 'predictor' | 'features' | 'space'>;

/** How much a model of trees relies on one feature, or on a column of categories. */
export interface FeatureImportance {
  readonly name: string;
  /** Its share of the fall in training loss. The shares sum to 1. */
  readonly importance: number;
}

/**
 * The features that a tree, a forest or boosted trees gain by, most important first. A column of categories
 * counts as one. The measure favours features with many values, since they offer more splits.
 *
 * @example
 * const [{ name, importance }] = featureImportances(model);
 */
export function featureImportances(model: TreeModel): FeatureImportance[] {
  const ensemble = ensembleOf(model, 'feature importances');
  if (ensemble.link === 'isolation') {
    throw new StemmaError(
      'UNSUPPORTED',
      'An isolation forest splits at random, so it has no feature importances.',
    );
  }
  const { gains, categoryPrefixes } = ensemble;
  const total = gains.reduce((sum, gain) => sum + gain, 0);
  return featuresByColumn(ensemble)
    .flatMap(([feature], column) => {
      if (!(gains[column] > 0) || feature === undefined) return [];
      const name =
        column < categoryPrefixes.length ? columnName(categoryPrefixes[column]) : numberName(model, feature);
      return [{ name, importance: gains[column] / total }];
    })
    .sort((a, b) => b.importance - a.importance);
}

/** The name of a category column: the prefix of its features, without the mark that ends it. */
export function columnName(prefix: string): string {
  return prefix.replace(/[@=:]$/, '');
}

/** The name of a numeric feature. That of a table's column of numbers, `age@value`, is shortened to `age`. */
export function numberName({ features, space }: TreeModel, feature: number): string {
  const name = features.name(feature);
  if (!name.endsWith('@value')) return name;
  const prefix = name.slice(0, -'value'.length);
  return space.featurizer.categoryPrefixes?.().includes(prefix) ? name : columnName(prefix);
}

/** A model's trees. `wanted` says what for, in the error if it has none. */
export function ensembleOf({ predictor }: Pick<Model, 'predictor'>, wanted: string): Ensemble {
  if (predictor instanceof TreePredictor) return predictor.ensemble;
  throw new StemmaError(
    'UNSUPPORTED',
    `Only a model of trees has ${wanted}, and this one is ${quote(predictor.save().type)}.`,
  );
}
