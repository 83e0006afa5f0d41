import type { Dataset } from '../../core/data/dataset.js';
import type { Outputs, ValueOutputs } from '../../core/data/outputs.js';
import type { Task } from '../../core/tasks.js';
import { range } from '../../math/random.js';

const QUANTILES = 10;

/** Whether folds keep the shares of the outputs unless the user says otherwise. */
export function stratifiesByDefault(task: Task): boolean {
  return task === 'classify' || task === 'multi-label' || task === 'anomaly';
}

/** The class of each example that folds should share evenly: its label, its rarest label, or its target's decile. */
export function strataOf({ task, size, examples }: Dataset): Int32Array {
  const outputs: Outputs = examples.outputs;
  if (outputs.form === 'value')
    return task === 'regress' ? deciles(outputs, size) : rarestLabels(outputs, size);
  const { sequences } = examples;
  if (!sequences) return outputs.ids;
  const counts = new Int32Array(outputs.names.length);
  for (const id of outputs.ids) counts[id]++;
  return range(size).map((example) =>
    rarestOf(outputs.ids.subarray(sequences[example], sequences[example + 1]), counts),
  );
}

function deciles({ names, values }: ValueOutputs, size: number): Int32Array {
  const strata = new Int32Array(size);
  const order = range(size).sort((a, b) => values[a * names.length] - values[b * names.length]);
  for (let rank = 0; rank < size; rank++) strata[order[rank]] = Math.floor((rank * QUANTILES) / size);
  return strata;
}

function rarestLabels({ names, values }: ValueOutputs, size: number): Int32Array {
  const counts = new Int32Array(names.length);
  for (let cell = 0; cell < values.length; cell++) counts[cell % names.length] += values[cell];
  const labels = range(names.length);
  return range(size).map((example) =>
    rarestOf(
      labels.filter((label) => values[example * names.length + label] === 1),
      counts,
    ),
  );
}

/** It is -1 for an example without labels. */
function rarestOf(labels: Int32Array, counts: Int32Array): number {
  return labels.reduce(
    (rarest, label) => (rarest < 0 || counts[label] < counts[rarest] ? label : rarest),
    -1,
  );
}
