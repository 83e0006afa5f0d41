import type { InputKind } from '../core/data/source.js';
import type { Planner } from './plan.js';
import { planSequence } from './plan-sequence.js';
import { planTable } from './plan-table.js';
import { planText } from './plan-text.js';
import { planVector } from './plan-vector.js';

/** The planner of each kind of input. */
export const planners: { readonly [Kind in InputKind]: Planner } = {
  text: planText,
  sequence: planSequence,
  table: planTable,
  vector: planVector,
};
