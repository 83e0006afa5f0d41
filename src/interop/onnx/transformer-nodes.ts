// Each fitted transformer as ONNX nodes over dense rows, in which an absent feature is 0 and NaN is missing.
import type { Transformer } from '../../core/features/transformation.js';
import { range } from '../../math/random.js';
import {
  FactorTransformer,
  SublinearTransformer,
  UnitLengthTransformer,
} from '../../transform/count-transformers.js';
import type { Scope } from '../../transform/feature-scope.js';
import {
  AffineTransformer,
  BinTransformer,
  FillTransformer,
  LogTransformer,
} from '../../transform/numeric-transformers.js';
import { ValueTransformer } from '../../transform/value-transformer.js';
import type { GraphWriter, Value } from './graph-writer.js';
import { thresholdsFor } from './thresholds.js';

/** Writes a transformer's formula over `x`, which holds only the columns that it changes. */
type Formula<Kind> = (graph: GraphWriter, x: Value, transformer: Kind) => Value;

/** By exact class, because a user's subclass may compute something else. */
const FORMULAS = /* @__PURE__ */ new Map<unknown, Formula<never>>([
  [AffineTransformer, affine],
  [BinTransformer, bins],
  [FactorTransformer, factors],
  [FillTransformer, fill],
  [LogTransformer, signedLog],
  [SublinearTransformer, sublinear],
  [UnitLengthTransformer, unitLength],
]);

/** Whether {@link writeTransformer} takes a transformer. */
export function canWriteTransformer(transformer: Transformer): boolean {
  return FORMULAS.has(transformer.constructor);
}

/** Applies a transformer to rows of `width` features. */
export function writeTransformer(
  graph: GraphWriter,
  rows: Value,
  width: number,
  transformer: Transformer,
): Value {
  const formula = FORMULAS.get(transformer.constructor) as Formula<Transformer>;
  const ids = changedIds(transformer, width);
  if (ids.length === width) return formula(graph, rows, transformer);
  if (ids.length === 0) return rows;
  const changed = formula(
    graph,
    graph.apply('Gather', [rows, graph.integers(ids)], { axis: 1 }),
    transformer,
  );
  // The new columns go behind the old ones, and each feature is then picked from one part or the other.
  const sources = range(width);
  for (let slot = 0; slot < ids.length; slot++) sources[ids[slot]] = width + slot;
  const both = graph.apply('Concat', [rows, changed], { axis: 1 });
  return graph.apply('Gather', [both, graph.integers(sources)], { axis: 1 });
}

/** `x` with each missing value replaced. */
export function replaceMissing(graph: GraphWriter, x: Value, replacement = graph.scalar(0)): Value {
  return graph.apply('Where', [graph.apply('IsNaN', [x]), replacement, x]);
}

function changedIds(transformer: Transformer & { readonly scope?: Scope }, width: number): Int32Array {
  if (transformer instanceof ValueTransformer) return transformer.ids;
  const { scope } = transformer;
  return range(width).filter((id) => scope?.[id] !== 0);
}

function affine(graph: GraphWriter, x: Value, { centres, factors, shifts }: AffineTransformer): Value {
  const centred = graph.apply('Sub', [x, graph.reals(centres)]);
  return graph.apply('Add', [graph.apply('Mul', [centred, graph.reals(factors)]), graph.reals(shifts)]);
}

function bins(graph: GraphWriter, x: Value, { ids, edges }: BinTransformer): Value {
  const lastAxis = graph.integers([2]);
  const table = graph.reals(thresholdsFor(graph, edges), [ids.length, edges.length / ids.length]);
  const above = graph.apply('Greater', [graph.apply('Unsqueeze', [x, lastAxis]), table]);
  const counts = graph.apply('ReduceSum', [graph.cast(above), lastAxis], { keepdims: 0 });
  return graph.apply('Where', [graph.apply('IsNaN', [x]), x, counts]);
}

function factors(graph: GraphWriter, x: Value, transformer: FactorTransformer): Value {
  return graph.apply('Mul', [x, graph.reals(transformer.factors)]);
}

function fill(graph: GraphWriter, x: Value, { fills }: FillTransformer): Value {
  return replaceMissing(graph, x, graph.reals(fills));
}

function signedLog(graph: GraphWriter, x: Value, { unit }: LogTransformer): Value {
  const units = graph.apply('Div', [graph.apply('Abs', [x]), graph.scalar(unit)]);
  const logarithm = graph.apply('Log', [graph.apply('Add', [units, graph.scalar(1)])]);
  return graph.apply('Mul', [graph.apply('Sign', [x]), logarithm]);
}

function sublinear(graph: GraphWriter, x: Value): Value {
  const one = graph.scalar(1);
  const damped = graph.apply('Add', [graph.apply('Log', [x]), one]);
  return graph.apply('Where', [graph.apply('Greater', [x, one]), damped, x]);
}

function unitLength(graph: GraphWriter, x: Value): Value {
  const length = graph.apply('Sqrt', [
    graph.apply('ReduceSumSquare', [replaceMissing(graph, x)], { axes: [1] }),
  ]);
  const positive = graph.apply('Greater', [length, graph.scalar(0)]);
  return graph.apply('Div', [x, graph.apply('Where', [positive, length, graph.scalar(1)])]);
}
