import { compareLabels } from '../../core/data/labels.js';
import type { Predictor } from '../../core/model/predictor.js';
import type { Task } from '../../core/tasks.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { weightsOf } from '../../learn/crf/conversion.js';
import { CRFParameters } from '../../learn/crf/crf-parameters.js';
import { CRFPredictor } from '../../learn/crf/crf-predictor.js';
import { LinearPredictor, type LinearTask } from '../../learn/linear/linear-predictor.js';
import { DenseMatrix } from '../../math/dense-matrix.js';
import { DenseVector } from '../../math/dense-vector.js';
import { schemeOfNames } from '../../sequence/infer-scheme.js';
import { MessageReader } from '../protobuf/message-reader.js';
import { readCRFParameters } from './crf-parameters.js';
import { classOf, openEnvelope } from './envelope.js';
import { type ModelData, readModelData } from './model-data.js';
import { readMatrix } from './read-tensor.js';

/** The fields of the four models' messages. Field 3 depends on the model. */
const MODEL = { data: 1, parameters: 2, normalizer: 3, targets: 3, threshold: 4 } as const;

/** `LinearParametersProto`. The matrix has a row per output, whose last element is the bias. */
const LINEAR = { weights: 1 } as const;

/** By Java class: the task, the message of the model, and that of its output domain. */
const KINDS = /* @__PURE__ */ new Map<string, readonly [Task, string, string]>([
  [
    'org.tribuo.classification.sgd.linear.LinearSGDModel',
    ['classify', 'ClassificationLinearSGDProto', 'ImmutableLabelInfoProto'],
  ],
  [
    'org.tribuo.multilabel.sgd.linear.LinearSGDModel',
    ['multi-label', 'MultiLabelLinearSGDProto', 'ImmutableMultiLabelInfoProto'],
  ],
  [
    'org.tribuo.regression.sgd.linear.LinearSGDModel',
    ['regress', 'RegressionLinearSGDProto', 'ImmutableRegressionInfoProto'],
  ],
  ['org.tribuo.classification.sgd.crf.CRFModel', ['tag', 'CRFModelProto', 'ImmutableLabelInfoProto']],
]);

/** A model as Tribuo's file has it, with Tribuo's names and feature ids. */
export interface TribuoModel extends Omit<ModelData, 'outputs'> {
  readonly className: string;
  readonly predictor: Predictor;
}

/** Reads a `ModelProto` or a `SequenceModelProto`. */
export function readTribuoModel(bytes: Uint8Array): TribuoModel {
  const envelope = openFile(bytes);
  const className = classOf(envelope);
  const kind = KINDS.get(className);
  if (!kind) throw otherKind(envelope, className);
  const [task, modelType, outputType] = kind;
  const model = openEnvelope(envelope, modelType);
  const data = readModelData(model.message(MODEL.data, 'ModelDataProto'), outputType);
  const predictor = task === 'tag' ? readCRF(model, data) : readLinear(task as LinearTask, model, data);
  return { className, predictor, features: data.features, provenance: data.provenance };
}

function openFile(bytes: Uint8Array): MessageReader {
  const startsWith = (first: number, second: number): boolean => bytes?.[0] === first && bytes[1] === second;
  if (startsWith(0xac, 0xed)) {
    throw new StemmaError(
      'UNSUPPORTED',
      "This is in Java's own serialisation. Load the model in Tribuo 4.3, and save it with serializeToFile.",
    );
  }
  if (startsWith(0x1f, 0x8b))
    throw new StemmaError('BAD_MODEL', 'This is compressed with gzip. Decompress it first.');
  return new MessageReader(bytes, 'Tribuo model', { code: 'BAD_MODEL' });
}

function otherKind(envelope: MessageReader, className: string): StemmaError {
  if (!/^[\w$]+(\.[\w$]+)+$/.test(className.slice(0, 1000)))
    return envelope.invalid('it names no Java class');
  return new StemmaError(
    'UNSUPPORTED',
    `This is Tribuo's ${className.slice(0, 1000)}, which cannot be imported. Only LinearSGDModel and CRFModel can. ` +
      'If Tribuo can export the model to ONNX, import that instead.',
  );
}

/** Tribuo's ids of the labels, in Stemma's order of labels. */
function labelOrder(labels: readonly string[]): number[] {
  return [...labels.keys()].sort((a, b) => compareLabels(labels[a], labels[b]));
}

function readLinear(
  task: LinearTask,
  model: MessageReader,
  { features, outputs }: ModelData,
): LinearPredictor {
  const parameters = openEnvelope(
    model.message(MODEL.parameters, 'ParametersProto'),
    'LinearParametersProto',
  );
  const matrix = readMatrix(parameters, LINEAR.weights, [outputs.length, features.length + 1]);
  const names = task === 'regress' ? model.strings(MODEL.targets) : outputs;
  if (names.length !== outputs.length || new Set(names).size !== names.length) {
    throw model.invalid(`it names the targets ${quote(names)} for ${outputs.length} outputs`);
  }
  if (task !== 'regress') checkNormalizer(task, model);
  const order = task === 'regress' ? [...names.keys()] : labelOrder(names);
  const { values } = DenseMatrix.from(order.map((id) => matrix.row(id))).transpose();
  const firstBias = features.length * names.length;
  const weights = { weights: values.subarray(0, firstBias), biases: values.slice(firstBias) };
  return new LinearPredictor(
    task,
    order.map((id) => names[id]),
    weights,
  );
}

/** Hinge losses leave their margins as they are. Here those become probabilities too, with the same decisions. */
function checkNormalizer(task: LinearTask, model: MessageReader): void {
  const normalizer = classOf(model.message(MODEL.normalizer, 'NormalizerProto')).replace(
    'org.tribuo.math.util.',
    '',
  );
  const threshold = model.double(MODEL.threshold);
  const [usual, usualThreshold] = task === 'classify' ? ['ExpNormalizer', 0] : ['SigmoidNormalizer', 0.5];
  if (
    normalizer === usual ? threshold === usualThreshold : normalizer === 'NoopNormalizer' && threshold === 0
  )
    return;
  throw new StemmaError(
    'UNSUPPORTED',
    `The model scores with ${quote(normalizer)} and the threshold ${threshold}, so its objective is not one of Tribuo's own. It cannot be imported.`,
  );
}

function readCRF(model: MessageReader, { features, outputs }: ModelData): CRFPredictor {
  const parameters = readCRFParameters(model.message(MODEL.parameters, 'ParametersProto'));
  if (parameters.featureCount !== features.length || parameters.labelCount !== outputs.length) {
    throw model.invalid(`its weights are not for ${features.length} features and ${outputs.length} labels`);
  }
  const [biases, featureLabel, labelLabel] = parameters.get();
  const order = labelOrder(outputs);
  const reordered = (vector: DenseVector): DenseVector => DenseVector.from(order.map((id) => vector.get(id)));
  const sorted = new CRFParameters([
    reordered(biases),
    DenseMatrix.from(order.map((id) => featureLabel.row(id))),
    DenseMatrix.from(order.map((id) => reordered(labelLabel.row(id)))),
  ]);
  const tags = order.map((id) => outputs[id]);
  return new CRFPredictor(tags, weightsOf(sorted), { scheme: schemeOfNames(tags), constrained: false });
}
