import type { Run } from '../../compute/run.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { isSupervised, type Output, type Task } from '../tasks.js';
import { compareLabels, LabelIndex } from './labels.js';
import { ANOMALY_LABELS, type Outputs, renameOutputs } from './outputs.js';
import { DEFAULT_TARGET } from './read-output.js';

const MOST_LABELS = 100_000;

/** Gathers the outputs of examples as they arrive, and lays them out as arrays at the end. */
export class OutputCollector<T extends Task> {
  readonly #task: T;
  readonly #positions = new Map<string, number>();
  /** Per row: a label's position, or the positions of several labels, or target values by position. */
  readonly #rows: (number | number[] | undefined)[] = [];

  constructor(task: T) {
    this.#task = task;
    if (task === 'anomaly') for (const label of ANOMALY_LABELS) this.#position(label);
  }

  /** @param rowCount The rows that the example takes, which is more than one only in tagging. */
  add(output: Output<Task> | undefined, rowCount = 1): void {
    if (output === undefined) {
      for (let row = 0; row < rowCount; row++) this.#rows.push(undefined);
    } else if (typeof output !== 'object') {
      this.#rows.push(typeof output === 'string' ? this.#position(output) : Number(output));
    } else if (!Array.isArray(output)) {
      this.#rows.push(this.#targets(output as Output<'regress'>));
    } else if (this.#task === 'tag') {
      for (const tag of output) this.#rows.push(this.#position(tag));
    } else {
      this.#rows.push(output.map((label) => this.#position(label)));
    }
  }

  /** The outputs, with labels in their stated order and targets in the order that they first came. */
  finish(): Outputs<T> {
    const names = [...this.#positions.keys()];
    const outputs = this.#layOut(names);
    if (this.#task === 'regress' || this.#task === 'anomaly') return outputs as Outputs<T>;
    return reorder(outputs, names, names.toSorted(compareLabels)) as Outputs<T>;
  }

  #layOut(names: readonly string[]): Outputs {
    const rows = this.#rows;
    if (this.#task !== 'regress' && this.#task !== 'multi-label') {
      const ids = new Int32Array(rows.length);
      for (let row = 0; row < rows.length; row++) ids[row] = (rows[row] as number | undefined) ?? -1;
      return { form: 'label', names, ids };
    }
    const values = new Float64Array(rows.length * names.length);
    rows.forEach((row, index) => {
      const start = index * names.length;
      if (row === undefined) values.fill(Number.NaN, start, start + names.length);
      else if (typeof row === 'number') values[start] = row;
      else if (this.#task === 'regress') values.set(row, start);
      else for (const position of row) values[start + position] = 1;
    });
    return { form: 'value', names, values };
  }

  #targets(output: Output<'regress'>): number | number[] {
    const names = Object.keys(output);
    const positions = this.#positions;
    if (positions.size === 0) for (const name of names) this.#position(name);
    if (names.length !== positions.size || !names.every((name) => positions.has(name))) {
      const expected = quoteList([...positions.keys()]);
      throw new StemmaError(
        'BAD_DATA',
        `Expected the targets ${expected}, as in earlier rows, not ${quoteList(names)}.`,
      );
    }
    return names.length === 1 ? output[names[0]] : Array.from(positions.keys(), (name) => output[name]);
  }

  #position(label: string): number {
    let position = this.#positions.get(label);
    if (position === undefined) {
      position = this.#positions.size;
      if (position === MOST_LABELS) {
        throw new StemmaError(
          'LIMIT',
          `There are more than ${MOST_LABELS} different labels. Check the target, or use the task "regress".`,
        );
      }
      this.#positions.set(label, position);
    }
    return position;
  }
}

/**
 * Lays test outputs out over a model's names. Regression targets are matched by name. Labels that the
 * model does not know come after its own.
 */
export function alignOutputs<T extends Task>(
  task: T,
  outputs: Outputs<T>,
  known: readonly string[],
  run: Run,
): Outputs<T> {
  const { names } = outputs;
  if (!isSupervised(task) || names.length === 0) return outputs;
  if (task !== 'regress') {
    const index = new LabelIndex(known);
    const positions = names.map((label) => index.position(label));
    index.report(run);
    return renameOutputs(outputs, index.names, positions);
  }
  if (names.length === 1 && known.length === 1 && [...names, ...known].includes(DEFAULT_TARGET)) {
    return { ...outputs, names: known };
  }
  const absent = known.find((name) => !names.includes(name));
  if (absent !== undefined) {
    throw new StemmaError('BAD_DATA', `The data has no target ${quote(absent)}, only ${quoteList(names)}.`);
  }
  if (names.length > known.length) {
    throw new StemmaError(
      'BAD_DATA',
      `The data has the targets ${quoteList(names)}; the model has ${quoteList(known)}.`,
    );
  }
  return reorder(outputs, names, known);
}

function reorder<O extends Outputs>(outputs: O, current: readonly string[], wanted: readonly string[]): O {
  const positions = new Map(wanted.map((name, position) => [name, position]));
  return renameOutputs(
    outputs,
    wanted,
    current.map((name) => positions.get(name) as number),
  );
}
