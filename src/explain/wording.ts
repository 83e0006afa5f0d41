import type { Explanation, InputFeature } from './explanation.js';
import { figure, percent } from './figures.js';

/** The prediction that is explained, in a few words. */
export function headline({ task, label, probability, value = 0 }: Explanation): string {
  if (probability !== undefined) {
    // Without the noun, "0: 85.5%" reads as two figures.
    return `${/^[-+]?\d/.test(label) ? 'Label ' : ''}${label}: ${percent(probability)}`;
  }
  if (task === 'anomaly') return `${value > 0 ? 'An anomaly' : 'No anomaly'}: score ${figure(value)}`;
  return task === 'cluster' ? `Cluster ${label}: distance ${figure(-value)}` : `${label}: ${figure(value)}`;
}

/** What an explanation's weights measure. */
export function unitOf({ method, task, probability }: Explanation): string {
  if (method === 'exact') return `Contribution to the ${task === 'regress' ? 'value' : 'score'}`;
  if (probability !== undefined) return 'Change in probability';
  return task === 'cluster'
    ? 'Change in nearness'
    : `Change in the ${task === 'regress' ? 'value' : 'score'}`;
}

/** A feature's name, after its column's unless it starts with that already. */
export function featureCaption({ name, column }: InputFeature): string {
  const told = column === undefined || [' ', ':'].some((next) => `${name} `.startsWith(column + next));
  return told ? name : `${column}: ${name}`;
}
