import { type Ensemble, setHolds } from './ensemble.js';

/** What a split asks of a row, in terms of feature ids. */
export type SplitTest =
  | {
      readonly kind: 'number';
      readonly feature: number;
      /** Values up to and including this go left. It can be -Infinity. */
      readonly threshold: number;
      readonly missingLeft: boolean;
    }
  | {
      readonly kind: 'category';
      /** A row with one of these one-hot features goes one way, and every other row the other way. */
      readonly features: readonly number[];
      readonly listedLeft: boolean;
    };

/** The features of each column. */
export function featuresByColumn({ featureColumns, gains }: Ensemble): number[][] {
  const features = Array.from(gains, (): number[] => []);
  featureColumns.forEach((column, feature) => {
    if (column >= 0) features[column].push(feature);
  });
  return features;
}

/** Returns a function that spells out any split of the ensemble, for printing or exporting it. */
export function splitTests(ensemble: Ensemble): (split: number) => SplitTest {
  const { columns, thresholds, missingLeft, categorySets, categoryPrefixes, featureCategories } = ensemble;
  const byColumn = featuresByColumn(ensemble);
  return (split) => {
    const features = byColumn[columns[split]];
    const threshold = thresholds[split];
    if (columns[split] >= categoryPrefixes.length)
      return { kind: 'number', feature: features[0], threshold, missingLeft: missingLeft[split] === 1 };
    const goesLeft = (category: number): boolean => setHolds(categorySets, threshold, category);
    const listedLeft = !goesLeft(0);
    const listed = features.filter((feature) => goesLeft(featureCategories[feature]) === listedLeft);
    return { kind: 'category', features: listed, listedLeft };
  };
}
