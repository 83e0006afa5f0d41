import * as v from 'valibot';
import { outputNamesSchema, type StateReader } from '../../core/model/saved-state.js';
import { type Ensemble, LINKS, setWords } from './ensemble.js';

const LINKS_OF_TASK = {
  classify: ['mean', 'logistic', 'softmax'],
  regress: ['mean', 'sum'],
  anomaly: ['isolation'],
};

/** The tasks that trees can do. */
export type TreeTask = keyof typeof LINKS_OF_TASK;

const fieldsSchema = v.object({
  task: v.picklist(['classify', 'regress', 'anomaly']),
  outputNames: outputNamesSchema,
  link: v.picklist(LINKS),
  leafWidth: v.number(),
  categoryPrefixes: v.array(v.string()),
  cutoff: v.optional(v.pipe(v.number(), v.finite())),
});

/** Reads saved trees, and checks that every walk through them stays in range and ends. */
export function restoreEnsemble(state: StateReader): {
  task: TreeTask;
  outputNames: string[];
  ensemble: Ensemble;
} {
  const { task, outputNames, ...fields } = state.fields(fieldsSchema);
  const { link, leafWidth } = fields;
  const sums = link === 'logistic' || link === 'isolation' ? 1 : outputNames.length;
  if (!LINKS_OF_TASK[task].includes(link) || (link === 'logistic' && outputNames.length !== 2))
    state.fail('its link does not suit its outputs');
  const leaves = state.tensor('leaves', Float64Array);
  if ((leafWidth !== 1 && leafWidth !== sums) || leaves.length % leafWidth !== 0)
    state.fail('its leaves do not suit its outputs');

  const columns = state.tensor('columns', Int32Array);
  const ensemble: Ensemble = {
    ...fields,
    featureColumns: state.tensor('featureColumns', Int32Array, state.featureCount),
    featureCategories: state.tensor('featureCategories', Uint8Array, state.featureCount),
    roots: state.tensor('roots', Int32Array),
    columns,
    thresholds: state.tensor('thresholds', Float64Array, columns.length),
    missingLeft: state.tensor('missingLeft', Uint8Array, columns.length),
    children: state.tensor('children', Int32Array, 2 * columns.length),
    categorySets: state.tensor('categorySets', Int32Array),
    leaves,
    base: state.tensor('base', Float64Array, sums),
    gains: state.tensor('gains', Float64Array),
    leafExamples: state.has('leafExamples')
      ? state.tensor('leafExamples', Int32Array, leaves.length / leafWidth)
      : undefined,
  };
  if (![leaves, ensemble.base, ensemble.gains].every(areFinite)) state.fail('a value is not finite');
  checkSplits(ensemble, countCategories(ensemble, state), state);
  checkShape(ensemble, state);
  return { task, outputNames, ensemble };
}

function areFinite(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (!Number.isFinite(values[index])) return false;
  return true;
}

/** The highest category of each column: 0 if it is numeric, and -1 if it has no feature. */
function countCategories(ensemble: Ensemble, state: StateReader): Int32Array {
  const { featureColumns, featureCategories, categoryPrefixes, gains } = ensemble;
  const highest = new Int32Array(gains.length).fill(-1);
  featureColumns.forEach((column, feature) => {
    if (column === -1) return;
    const category = featureCategories[feature];
    if (highest[column] === undefined || category > 0 !== column < categoryPrefixes.length)
      state.fail('a feature has no proper column');
    highest[column] = Math.max(highest[column], category);
  });
  return highest;
}

function checkSplits(ensemble: Ensemble, categories: Int32Array, state: StateReader): void {
  const { columns, thresholds, categorySets } = ensemble;
  for (let split = 0; split < columns.length; split++) {
    const count = categories[columns[split]];
    const threshold = thresholds[split];
    if (!(count >= 0) || Number.isNaN(threshold)) state.fail('a split has no proper test');
    if (count > 0 && (threshold !== threshold >>> 0 || threshold + setWords(count) > categorySets.length))
      state.fail('a split has no proper set of categories');
  }
}

function checkShape({ roots, children, columns, leaves, leafWidth }: Ensemble, state: StateReader): void {
  const reached = new Uint8Array(columns.length);
  const check = (node: number, parent: number): void => {
    const sound = node < 0 ? ~node * leafWidth < leaves.length : node > parent && reached[node]++ === 0;
    if (!sound) state.fail('a node points outside its tree');
  };
  if (roots.length === 0) state.fail('it has no tree');
  for (const root of roots) check(root, -1);
  for (let child = 0; child < children.length; child++) check(children[child], child >> 1);
}
