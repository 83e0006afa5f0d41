import { quote, StemmaError } from '../../errors/stemma-error.js';
import { DECIMAL } from '../../math/decimal.js';
import { isRecord } from '../json.js';
import type { Output, Task } from '../tasks.js';
import type { RawOutput } from './source.js';

/** The name of a regression target that the data leaves unnamed. */
export const DEFAULT_TARGET = 'value';

const ANOMALOUS = /^(true|yes|1|anomal(y|ous)|outlier|abnormal)$/i;
const EXPECTED = /^(false|no|0|expected|normal|inlier)$/i;

/** Whether a label says that its example is an anomaly, or that it is not. */
export function isAnomalyMark(label: string): boolean {
  return ANOMALOUS.test(label) || EXPECTED.test(label);
}

/** Reads what a source found as an output of the task, or throws an error that says what the task needs. */
export function readOutput(task: Task, raw: RawOutput): Output<Task> {
  switch (task) {
    case 'classify':
    case 'cluster':
      return readLabel(raw);
    case 'multi-label':
      return Array.isArray(raw) || raw instanceof Set ? Array.from(raw, readLabel) : [readLabel(raw)];
    case 'tag':
      if (Array.isArray(raw)) return raw.map(readLabel);
      throw badOutput(`Expected a list of tags, not ${quote(raw)}.`);
    case 'anomaly':
      if (isAnomalyMark(readLabel(raw))) return ANOMALOUS.test(readLabel(raw));
      throw badOutput(
        `${quote(raw)} does not say if this is an anomaly. Use true or 1 for one, and false or 0 otherwise.`,
      );
    case 'regress':
      if (!isRecord(raw)) return { [DEFAULT_TARGET]: readNumber(raw) };
      for (const value of Object.values(raw)) if (!Number.isFinite(value)) throw notANumber(value);
      return raw as Output<'regress'>;
  }
}

function readLabel(raw: unknown): string {
  if (Array.isArray(raw) && raw.length === 1) return readLabel(raw[0]);
  if (Array.isArray(raw))
    throw badOutput(`Expected one label, not ${quote(raw)}. Use the task "multi-label" for several.`);
  if (typeof raw === 'object' || raw === undefined || raw === '' || Number.isNaN(raw)) {
    throw badOutput(`${quote(raw)} is not a label. Use a string, a number or a boolean.`);
  }
  return String(raw);
}

function readNumber(raw: unknown): number {
  if (Array.isArray(raw) && raw.length === 1) return readNumber(raw[0]);
  const value = typeof raw === 'string' && DECIMAL.test(raw.trim()) ? Number(raw) : raw;
  if (typeof value !== 'number' || !Number.isFinite(value)) throw notANumber(raw);
  return value;
}

function notANumber(raw: unknown): StemmaError {
  return badOutput(`The target ${quote(raw)} is not a finite number. Fix it, or use the task "classify".`);
}

function badOutput(message: string): StemmaError {
  return new StemmaError('BAD_DATA', message);
}
