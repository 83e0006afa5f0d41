import type { InputKind } from '../core/data/source.js';
import type { Planner } from './plan.js';
import { planSequence } from './plan-sequence.js';
import { planText } from './plan-text.js';

/** The planner of each kind of input. */
export const planners: { readonly [Kind in InputKind]?: Planner } = {
  text: planText,
  sequence: planSequence,
};
