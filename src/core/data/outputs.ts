import { type Output, type Task, UNKNOWN } from '../tasks.js';

/** One label per row, as its position in `names`, or -1 where it is unknown. */
export interface LabelOutputs {
  readonly form: 'label';
  readonly names: readonly string[];
  readonly ids: Int32Array;
}

/**
 * A number for each row and name, row by row. A row of NaN is unknown. For regression these are the
 * targets; for multi-label data they are 1 where the row has the label and 0 where it does not.
 */
export interface ValueOutputs {
  readonly form: 'value';
  readonly names: readonly string[];
  readonly values: Float64Array;
}

/** The outputs of a dataset's rows, as plain arrays. */
export type Outputs<T extends Task = Task> = T extends 'regress' | 'multi-label'
  ? ValueOutputs
  : LabelOutputs;

/** The labels of the anomaly task, so that id 1 means an anomaly. */
export const ANOMALY_LABELS: readonly string[] = ['expected', 'anomalous'];

/** The outputs of the chosen rows. */
export function selectOutputs<O extends Outputs>(outputs: O, chosen: Int32Array): O {
  if (outputs.form === 'label') return { ...outputs, ids: chosen.map((row) => outputs.ids[row]) };
  const width = outputs.names.length;
  const values = new Float64Array(chosen.length * width);
  for (let row = 0; row < chosen.length; row++) {
    for (let name = 0; name < width; name++)
      values[row * width + name] = outputs.values[chosen[row] * width + name];
  }
  return { ...outputs, values };
}

/** Whether a row's output is known. */
export function isKnown(outputs: Outputs, row: number): boolean {
  if (outputs.form === 'label') return outputs.ids[row] >= 0;
  return outputs.names.length > 0 && !Number.isNaN(outputs.values[row * outputs.names.length]);
}

/** The output of the example that takes the rows from `first` up to `end`. */
export function outputOf<T extends Task>(
  task: T,
  outputs: Outputs,
  first: number,
  end: number,
): Output<T> | typeof UNKNOWN {
  if (first < end && !isKnown(outputs, first)) return UNKNOWN;
  const { names } = outputs;
  if (outputs.form === 'value') {
    const values = outputs.values.subarray(first * names.length, end * names.length);
    if (task === 'multi-label') return names.filter((_, name) => values[name] === 1);
    return Object.fromEntries(names.map((name, position) => [name, values[position]]));
  }
  if (task === 'tag') return Array.from(outputs.ids.subarray(first, end), (id) => names[id]);
  return task === 'anomaly' ? outputs.ids[first] === 1 : names[outputs.ids[first]];
}

/** The number of rows with each label. */
export function countLabels({ names, ids }: LabelOutputs): Int32Array {
  const counts = new Int32Array(names.length);
  for (const id of ids) if (id >= 0) counts[id]++;
  return counts;
}

/** The same outputs over other names. `positions[old]` is where each old name stands among the new ones. */
export function renameOutputs<O extends Outputs>(
  outputs: O,
  names: readonly string[],
  positions: readonly number[],
): O {
  if (outputs.form === 'label')
    return { ...outputs, names, ids: outputs.ids.map((id) => (id < 0 ? id : positions[id])) };
  const rows = outputs.values.length / Math.max(positions.length, 1);
  const values = new Float64Array(rows * names.length);
  for (let row = 0; row < rows; row++) {
    if (!isKnown(outputs, row)) values.fill(Number.NaN, row * names.length, (row + 1) * names.length);
    positions.forEach((position, old) => {
      values[row * names.length + position] ||= outputs.values[row * positions.length + old];
    });
  }
  return { ...outputs, names, values };
}
