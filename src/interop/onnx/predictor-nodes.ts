// Each predictor as ONNX nodes. They give the scores that its `score` method gives.
import type { Predictor } from '../../core/model/predictor.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { LinearPredictor } from '../../learn/linear/linear-predictor.js';
import { PackedLinearPredictor } from '../../learn/linear/packed-predictor.js';
import { type LabelJudge, PerLabelPredictor } from '../../learn/multi-label/per-label-predictor.js';
import type { Ensemble } from '../../learn/trees/ensemble.js';
import { TreePredictor } from '../../learn/trees/tree-predictor.js';
import type { GraphWriter, Value } from './graph-writer.js';
import { thresholdsFor } from './thresholds.js';
import { replaceMissing } from './transformer-nodes.js';
import { TreeTable } from './tree-table.js';

/** Leaves are numbered in float32, which is exact this far. */
const MOST_LEAVES = 2 ** 24;

const WRITABLE: readonly unknown[] = [LinearPredictor, PackedLinearPredictor, TreePredictor];

/** The parts of a predictor that {@link writePredictor} does not take. A user's subclass may compute anything. */
export function unwritableParts(predictor: Predictor): Predictor[] {
  const Class: unknown = predictor.constructor;
  if (Class !== PerLabelPredictor) return WRITABLE.includes(Class) ? [] : [predictor];
  const { judges } = predictor as PerLabelPredictor;
  return judges.flatMap((judge) => (typeof judge === 'number' ? [] : unwritableParts(judge)));
}

/** Scores transformed rows. */
export function writePredictor(graph: GraphWriter, rows: Value, predictor: Predictor): Value {
  if (predictor instanceof LinearPredictor) return writeLinear(graph, rows, predictor);
  if (predictor instanceof PerLabelPredictor) {
    return graph.apply(
      'Concat',
      predictor.judges.map((judge) => writeJudge(graph, rows, judge)),
      { axis: 1 },
    );
  }
  const { ensemble } = predictor as TreePredictor;
  return writeLink(graph, sumLeaves(graph, rows, ensemble), ensemble);
}

/** One column: the probability that a label is present. */
function writeJudge(graph: GraphWriter, rows: Value, judge: LabelJudge): Value {
  const column = (of: Value, position: number): Value =>
    graph.apply('Gather', [of, graph.integers([position])], { axis: 1 });
  if (typeof judge !== 'number') return column(writePredictor(graph, rows, judge), 1);
  const shape = graph.apply('Shape', [column(rows, 0)]);
  return graph.apply('Expand', [graph.scalar(judge), shape]);
}

function writeLinear(graph: GraphWriter, rows: Value, { task, weights, biases }: LinearPredictor): Value {
  const matrix = graph.reals(weights, [weights.length / biases.length, biases.length]);
  const sums = graph.apply('Gemm', [replaceMissing(graph, rows), matrix, graph.reals(biases)]);
  if (task === 'regress') return sums;
  return graph.apply(task === 'classify' ? 'Softmax' : 'Sigmoid', [sums]);
}

/** ONNX's trees answer in float32 only. So they just name each tree's leaf, whose values are then looked up. */
function sumLeaves(graph: GraphWriter, rows: Value, ensemble: Ensemble): Value {
  const { roots, leaves, leafWidth, base } = ensemble;
  const leafCount = leaves.length / leafWidth;
  if (leafCount > MOST_LEAVES) {
    throw new StemmaError(
      'LIMIT',
      `The trees have ${leafCount} leaves, and ${MOST_LEAVES} can be exported. Train fewer or shallower trees.`,
    );
  }
  const reached = graph.cast(findLeaves(graph, rows, ensemble), 'int64');
  const values = graph.apply('Gather', [graph.reals(leaves, [leafCount, leafWidth]), reached]);
  const rounds = (roots.length * leafWidth) / base.length;
  const byRound = graph.apply('Reshape', [values, graph.integers([0, rounds, base.length])]);
  const sums = graph.apply('ReduceSum', [byRound, graph.integers([1])], { keepdims: 0 });
  return graph.apply('Add', [sums, graph.reals(base)]);
}

function findLeaves(graph: GraphWriter, rows: Value, ensemble: Ensemble): Value {
  const table = new TreeTable(ensemble);
  const wide = graph.real === 'float64';
  return graph.apply('TreeEnsembleRegressor', [rows], {
    n_targets: ensemble.roots.length,
    nodes_treeids: table.trees,
    nodes_nodeids: table.ids,
    nodes_modes: table.modes,
    nodes_featureids: table.features,
    [wide ? 'nodes_values_as_tensor' : 'nodes_values']: thresholdsFor(graph, table.thresholds),
    nodes_missing_value_tracks_true: table.missingIsTrue,
    nodes_truenodeids: table.trueIds,
    nodes_falsenodeids: table.falseIds,
    target_treeids: table.leaves.trees,
    target_nodeids: table.leaves.ids,
    target_ids: table.leaves.trees,
    target_weights: Float32Array.from(table.leaves.rows),
  });
}

function writeLink(graph: GraphWriter, sums: Value, { link, roots, cutoff = 0 }: Ensemble): Value {
  switch (link) {
    case 'sum':
      return sums;
    case 'mean':
      return graph.apply('Div', [sums, graph.scalar(roots.length)]);
    case 'logistic':
      return graph.apply('Sigmoid', [graph.apply('Mul', [sums, graph.reals(Float64Array.of(-1, 1))])]);
    case 'softmax':
      return graph.apply('Softmax', [sums]);
    case 'isolation':
      return graph.apply('Sub', [
        graph.apply('Exp', [graph.apply('Mul', [sums, graph.scalar(-Math.LN2)])]),
        graph.scalar(cutoff),
      ]);
  }
}
