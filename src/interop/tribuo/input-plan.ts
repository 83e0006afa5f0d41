// A Tribuo model takes named features. Its provenance often says how they were made from a file, and for
// the simple ways the imported model reads such a file itself.
import { VectorFeaturizer } from '../../columnar/vector-featurizer.js';
import type { Featurizer } from '../../core/features/featurizer.js';
import { isRecord, type Json, type JsonObject } from '../../core/json.js';
import type { Task } from '../../core/tasks.js';
import { TokenVectorFeaturizer } from '../../sequence/token-vector-featurizer.js';
import { type InputPlan, numberColumns, tableFeaturizer } from '../imported-model.js';

/** An {@link InputPlan} with the columns that hold the answers, if the input is a table. */
export interface TribuoPlan extends InputPlan {
  readonly targets?: readonly string[];
}

/** The way from raw input to the features of a Tribuo model. */
export function planInput(
  task: Task,
  features: readonly string[],
  provenance: JsonObject,
  targets?: readonly string[],
): TribuoPlan {
  if (task === 'tag') return { featurizer: new TokenVectorFeaturizer() as Featurizer, features };
  const source = findSource(provenance.dataset);
  const table = planTable(task, features, source?.rowProcessor, targets);
  if (table) return table;
  if (targets) return { ...numberColumns(features, task, targets), targets };
  return (
    planPositions(features, source) ?? {
      featurizer: new VectorFeaturizer({ namedOnly: true }) as Featurizer,
      features,
    }
  );
}

/** The class of an object in provenance, without its package. */
export function simpleName(object: Json | undefined): string {
  return String(objectOf(object)?.['class-name'] ?? '').replace(/^.*\./s, '');
}

/** A value of provenance, if it is an object. */
export function objectOf(value: Json | undefined): JsonObject | undefined {
  return isRecord(value) ? (value as JsonObject) : undefined;
}

/** The source inside datasets, views and splits. There is none if features were transformed on the way. */
function findSource(value: Json | undefined): JsonObject | undefined {
  const object = objectOf(value);
  if (!object || listOf(object.transformations).length > 0) return undefined;
  const inner = object.datasource ?? object.source;
  return inner === undefined ? object : findSource(inner);
}

/** For a `RowProcessor` that has only numbers and categories, as `CSVLoader` makes. */
function planTable(
  task: Task,
  features: readonly string[],
  value: Json | undefined,
  given: readonly string[] | undefined,
): TribuoPlan | undefined {
  const processor = objectOf(value);
  if (simpleName(processor) !== 'RowProcessor' || listOf(processor?.featureProcessors).length > 0)
    return undefined;
  const columns = new Map<string, 'number' | 'category'>();
  const renamed = new Map<string, string>();
  for (const field of listOf(processor?.fieldProcessorList)) {
    const { fieldName, onlyFieldName } = objectOf(field) ?? {};
    const kind = simpleName(field);
    if (typeof fieldName !== 'string' || (kind !== 'DoubleFieldProcessor' && kind !== 'IdentityProcessor'))
      return undefined;
    columns.set(fieldName, kind === 'IdentityProcessor' ? 'category' : 'number');
    if (onlyFieldName === true) renamed.set(fieldName, `${fieldName}@value`);
  }
  const names = features.map((name) => renamed.get(name) ?? name);
  const targets = given ?? targetsIn(task, objectOf(processor?.responseProcessor));
  if (!names.every((name) => startsWithColumn(name, columns)) || new Set(names).size < names.length)
    return undefined;
  if (!given && targets?.some((target) => columns.has(target))) return undefined;
  return { featurizer: tableFeaturizer(columns, task, targets), features: names, targets };
}

function startsWithColumn(name: string, columns: ReadonlyMap<string, unknown>): boolean {
  for (let at = name.indexOf('@'); at >= 0; at = name.indexOf('@', at + 1))
    if (columns.has(name.slice(0, at))) return true;
  return false;
}

/** The columns that a response processor takes as they stand. */
function targetsIn(task: Task, response: JsonObject | undefined): string[] | undefined {
  const columns = listOf(response?.fieldNames).map(String);
  const plain = task === 'regress' || (columns.length === 1 && response?.displayField !== true);
  return simpleName(response) === 'FieldResponseProcessor' && plain && columns.length > 0
    ? columns
    : undefined;
}

/** Tribuo names the features of LibSVM and IDX files by position, from 0 and padded with zeros. */
function planPositions(features: readonly string[], source: JsonObject | undefined): TribuoPlan | undefined {
  const digits = features[0].length;
  if (digits > 10 || !features.every((name) => name.length === digits && /^\d+$/.test(name)))
    return undefined;
  if (simpleName(source) === 'IDXDataSource')
    return { featurizer: new VectorFeaturizer({ digits }) as Featurizer, features };
  if (simpleName(source) !== 'LibSVMDataSource') return undefined;
  const first = source?.zeroIndexed === true ? 0 : 1;
  const featurizer = new VectorFeaturizer({ namedOnly: first === 1 }) as Featurizer;
  return { featurizer, features: features.map((name) => String(Number(name) + first)) };
}

function listOf(value: Json | undefined): readonly Json[] {
  return Array.isArray(value) ? value : [];
}
