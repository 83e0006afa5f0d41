import { Model } from '../../core/model/model.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { GraphWriter, type Value } from './graph-writer.js';
import { METADATA } from './onnx-schema.js';
import { unwritableParts, writePredictor } from './predictor-nodes.js';
import { canWriteTransformer, writeTransformer } from './transformer-nodes.js';

/** Options of {@link exportOnnx}. */
export interface ExportOnnxOptions {
  /**
   * The bits of each number in the input, the outputs and all between. The default, 64, gives Stemma's own
   * predictions. Choose 32 for a runtime or device that lacks float64.
   */
  readonly precision?: 32 | 64;
}

const DESCRIPTION = `Takes one row of untransformed features per example, in the order of the metadata "${METADATA.features}". An absent feature is 0, and a missing value is NaN.`;

/**
 * The bytes of an ONNX model that applies a model's fitted transformations and then its linear weights or
 * trees. Its input, `features`, takes rows from `featureVector(model, input, { transformed: false })`.
 *
 * @example
 * await writeFile('spam.onnx', exportOnnx(model));
 */
export function exportOnnx(model: Model<never>, { precision = 64 }: ExportOnnxOptions = {}): Uint8Array {
  if (!(model instanceof Model))
    throw new StemmaError('BAD_ARGUMENT', `exportOnnx takes a model, not ${quote(model)}.`);
  if (precision !== 32 && precision !== 64) {
    throw new StemmaError('BAD_OPTION', `The precision must be 32 or 64, not ${quote(precision)}.`);
  }
  checkExportable(model);
  const graph = new GraphWriter(`float${precision}`);
  const width = model.features.size;
  const rows = model.space.transformers.reduce(
    (before, transformer) => writeTransformer(graph, before, width, transformer),
    graph.input('features', width),
  );
  writeOutputs(graph, writePredictor(graph, rows, model.predictor), model);
  return graph.finish(DESCRIPTION, metadataOf(model));
}

function checkExportable({ predictor, space }: Model<never>): void {
  const parts = [
    ...new Set(unwritableParts(predictor).map((part) => `predictor ${quote(part.save().type)}`)),
    ...space.transformers
      .filter((part) => !canWriteTransformer(part))
      .map((part) => `transformer ${quote(part.save().type)}`),
  ];
  if (parts.length === 0) return;
  throw new StemmaError(
    'UNSUPPORTED',
    `The model's ${parts.join(' and its ')} cannot be exported to ONNX. Linear models and trees can, with the built-in transformations.`,
  );
}

function writeOutputs(graph: GraphWriter, scores: Value, { task, outputNames }: Model<never>): void {
  if (task === 'classify') {
    const best = graph.apply('ArgMax', [scores], { axis: 1, keepdims: 0 });
    graph.output('label', graph.apply('Gather', [graph.strings(outputNames), best]));
  }
  const name = task === 'regress' ? 'values' : task === 'anomaly' ? 'score' : 'probabilities';
  graph.output(name, scores, outputNames.length);
}

function metadataOf({
  task,
  features,
  outputNames,
  provenance,
  fingerprint,
}: Model<never>): Record<string, string> {
  return {
    [METADATA.task]: task,
    [METADATA.features]: JSON.stringify([...features]),
    [task === 'regress' ? METADATA.targets : METADATA.labels]: JSON.stringify(outputNames),
    [METADATA.provenance]: JSON.stringify(provenance),
    [METADATA.fingerprint]: fingerprint,
  };
}
