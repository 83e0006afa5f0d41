import { formatCount, formatTable, printable } from '../../core/text-table.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { argmax } from '../../math/elementary.js';
import type { Ensemble } from './ensemble.js';
import {
  columnName,
  ensembleOf,
  featureImportances,
  numberName,
  type TreeModel,
} from './feature-importances.js';
import { type SplitTest, splitTests } from './split-tests.js';
import { TreePredictor } from './tree-predictor.js';

/** Options of {@link formatTree}. */
export interface FormatTreeOptions {
  /** Which tree of an ensemble, from 0. Default 0. */
  readonly tree?: number;
  /** How many levels to show. Default 10. */
  readonly maxDepth?: number;
}

/**
 * A tree as nested rules, one per line. Of each pair, a row follows the one that holds for it.
 *
 * @example
 * console.log(formatTree(model));
 * // petal length <= 2.45: setosa (100% of 50)
 * // petal length > 2.45 or missing
 * // |  petal width <= 1.75 or missing: versicolor (91% of 54)
 * // |  petal width > 1.75: virginica (98% of 46)
 */
export function formatTree(model: TreeModel, { tree = 0, maxDepth = 10 }: FormatTreeOptions = {}): string {
  const ensemble = ensembleOf(model, 'a tree to print');
  const { roots, children, columns, categoryPrefixes } = ensemble;
  if (!Number.isInteger(tree) || tree < 0 || tree >= roots.length) {
    throw new StemmaError(
      'BAD_ARGUMENT',
      `There is no tree ${quote(tree)}: they run from 0 to ${roots.length - 1}.`,
    );
  }
  if (!(maxDepth >= 1))
    throw new StemmaError('BAD_ARGUMENT', `maxDepth must be at least 1, not ${quote(maxDepth)}.`);
  if (roots[tree] < 0) return printable(describeLeaf(model, ensemble, tree, ~roots[tree]));

  const testOf = splitTests(ensemble);
  const lines: string[] = [];
  // A stack rather than recursion, as a tree can be thousands of levels deep.
  const waiting = [1, 0].map((side) => ({ split: roots[tree], side, depth: 0 }));
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { split, side, depth } = next;
    const rule = describeRule(model, testOf(split), categoryPrefixes[columns[split]], side === 0);
    const child = children[2 * split + side];
    let outcome = '';
    if (child < 0) outcome = `: ${describeLeaf(model, ensemble, tree, ~child)}`;
    else if (depth + 1 >= maxDepth) outcome = `: … (${formatCount(countLeaves(children, child))} leaves)`;
    else waiting.push(...[1, 0].map((childSide) => ({ split: child, side: childSide, depth: depth + 1 })));
    lines.push(printable(`${'|  '.repeat(depth)}${rule}${outcome}`));
  }
  return lines.join('\n');
}

const IMPORTANCES_SHOWN = 20;

/** What `stemma inspect` shows of a model of trees, and nothing for any other. */
export function describeTrees(model: TreeModel): string | undefined {
  if (!(model.predictor instanceof TreePredictor)) return undefined;
  const { roots, columns, link } = model.predictor.ensemble;
  const size = `Trees: ${formatCount(roots.length)}. Leaves: ${formatCount(columns.length + roots.length)}.`;
  const shares = (link === 'isolation' ? [] : featureImportances(model))
    .slice(0, IMPORTANCES_SHOWN)
    .map(({ name, importance }) => [name, importance.toFixed(3)]);
  return [
    size,
    ...(shares.length > 0 ? [formatTable([['Feature', 'Importance'], ...shares])] : []),
    ...(roots.length === 1 ? [formatTree(model)] : []),
  ].join('\n\n');
}

function describeRule(model: TreeModel, test: SplitTest, prefix: string, left: boolean): string {
  if (test.kind === 'category') {
    const values = test.features.map((feature) => model.features.name(feature).slice(prefix.length)).sort();
    const verb = test.listedLeft === left ? 'is' : 'is not';
    return `${columnName(prefix)} ${verb} ${values.length > 1 ? 'one of ' : ''}${quoteList(values, values.length)}`;
  }
  const name = numberName(model, test.feature);
  if (test.threshold === Number.NEGATIVE_INFINITY) return `${name} ${left ? 'is' : 'is not'} missing`;
  // Fifteen digits drop the rounding noise of a midpoint, and nothing else.
  return `${name} ${left ? '<=' : '>'} ${rounded(test.threshold, 15)}${test.missingLeft === left ? ' or missing' : ''}`;
}

function describeLeaf({ predictor }: TreeModel, ensemble: Ensemble, tree: number, leaf: number): string {
  const { link, leaves, leafWidth, leafExamples } = ensemble;
  const { task, outputNames } = predictor;
  const values = leaves.subarray(leaf * leafWidth, (leaf + 1) * leafWidth);
  const count = leafExamples && formatCount(leafExamples[leaf]);
  if (link !== 'mean') {
    const output = link === 'logistic' ? 1 : tree % outputNames.length;
    return `${outputNames[output]} ${values[0] < 0 ? '' : '+'}${rounded(values[0], 6)}`;
  }
  if (task === 'classify') {
    const best = argmax(values);
    return `${outputNames[best]} (${Math.round(100 * values[best])}%${count ? ` of ${count}` : ''})`;
  }
  const means = Array.from(values, (value, target) => `${outputNames[target]} = ${rounded(value, 6)}`);
  return `${means.join(', ')}${count ? ` (mean of ${count})` : ''}`;
}

function countLeaves(children: Int32Array, top: number): number {
  const splits = [top];
  for (const split of splits)
    splits.push(...children.subarray(2 * split, 2 * split + 2).filter((node) => node >= 0));
  return splits.length + 1;
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
