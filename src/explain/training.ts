import type { CatalogEntry } from '../core/components/catalog.js';
import { LIMEFeatures, LIMETable, LIMEText, LinearContributions } from './index.js';

/** The explainers, for `stemma describe` and the reference of options. */
export const explainTraining: readonly CatalogEntry[] = [
  LIMEText,
  LIMETable,
  LIMEFeatures,
  LinearContributions,
];
