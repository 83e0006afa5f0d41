import { ColumnFinder } from '../columnar/column-names.js';
import type { FieldProcessor } from '../columnar/fields/field-processor.js';
import type { RowProcessor } from '../columnar/row-processor.js';
import type { PlanRequest } from './plan.js';
import { chooseForTable, processorFor } from './plan-table.js';

/** Gaps stay NaN and dates stay numbers, as they do in a row processor that is written by hand. */
const PLAIN_FEATURES = { needsScaling: false, acceptsMissing: true };

/** A recipe's row processor with the target, weight, columns and types that the user gave beside it. */
export async function overrideColumns(processor: RowProcessor, request: PlanRequest): Promise<RowProcessor> {
  const { columns, ignore, types, weight } = request;
  const { response, fields: named } = processor.options;
  const ownTargets = new ColumnFinder(response?.columns ?? []);
  const targets = [request.target ?? []].flat();
  const retargets =
    targets.length > 0 &&
    (targets.length !== response?.columns.length || targets.some((name) => ownTargets.find(name) < 0));
  if (!retargets && [columns, ignore, types, weight].every((given) => given === undefined)) return processor;

  const target = retargets ? targets : response?.columns;
  const chosen = await chooseForTable({ ...request, target, columns: Object.keys(types ?? {}) });
  const header = [...chosen.sample.columns.keys()];
  const finder = new ColumnFinder(header);
  const inHeader = (names: readonly string[] = []): string[] =>
    names.map((name) => finder.require(name, 'The column'));

  // The patterns are spelt out, so that single columns can be taken from among their matches.
  const expanded = processor.with({ header });
  const fields = new Map<string, FieldProcessor>();
  for (const column of [...Object.keys(named), ...header]) {
    const field = expanded.processorOf(column);
    if (field) fields.set(header[finder.find(column)] ?? column, field);
  }
  const retyped = inHeader(Object.keys(types ?? {}));
  for (const column of chosen.columns.filter(({ survey }) => retyped.includes(survey.name))) {
    if (column.type === 'ignore') fields.delete(column.survey.name);
    else fields.set(column.survey.name, processorFor(column, request.trainer ?? PLAIN_FEATURES, request));
  }
  const dropped = inHeader([...targets, ...(ignore ?? []), ...(weight === undefined ? [] : [weight])]);
  const wanted = columns && inHeader(columns);
  return processor.with({
    fields: Object.fromEntries(
      [...fields].filter(([name]) => !dropped.includes(name) && (wanted?.includes(name) ?? true)),
    ),
    fieldPatterns: {},
    response: retargets ? chosen.response : response,
    weight: chosen.weight ?? processor.options.weight,
  });
}
