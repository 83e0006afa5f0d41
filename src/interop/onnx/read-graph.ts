import { StemmaError } from '../../errors/stemma-error.js';
import { joinBytes } from '../../formats/bytes.js';
import { MessageReader } from '../protobuf/message-reader.js';
import { MessageWriter } from '../protobuf/message-writer.js';
import { writePort } from './graph-writer.js';
import { ATTRIBUTE, ELEMENT_TYPE, ENTRY, GRAPH, MODEL, NODE, PORT, TENSOR } from './onnx-schema.js';

/** The attributes in which classifiers and `ZipMap` list their labels. */
const LABEL_LIST = /^classlabels_(strings|ints|int64s)$/;

/** The attributes in which encoders list the strings that they know. */
const CATEGORY_LIST = /^(cats|keys|classes)_strings$/;

/** Operators that read a string as text. To any others it is one of the categories that the graph lists. */
const TEXT_OPERATORS = [
  'Tokenizer',
  'TfIdfVectorizer',
  'StringNormalizer',
  'StringSplit',
  'StringConcat',
  'RegexFullMatch',
];

/** What an ONNX file says of itself, and the runtime does not tell. */
export interface GraphFacts {
  /** The model, in which every map of probabilities is also an output as a tensor. */
  readonly bytes: Uint8Array;
  readonly producer: string;
  readonly metadata: ReadonlyMap<string, string>;
  /** A classifier's labels, in the order of its scores. */
  readonly labels: readonly string[] | undefined;
  /** Every string that some encoder knows. */
  readonly categories: readonly string[];
  /** The output that stands for the graph's map of probabilities, if it has one. */
  readonly unzipped: string | undefined;
}

/** Reads an ONNX `ModelProto`. */
export function readGraph(bytes: Uint8Array): GraphFacts {
  const model = new MessageReader(bytes, 'ONNX model', { code: 'BAD_MODEL' });
  const graph = model.message(MODEL.graph, 'GraphProto');
  const nodes = graph.messages(GRAPH.nodes, 'NodeProto');
  const constants = graph.messages(GRAPH.constants, 'TensorProto');
  if (nodes.length === 0) throw model.invalid('it has no graph');
  checkSupported(nodes, constants);
  const unzipped = nodes.findLast((node) => node.string(NODE.operator) === 'ZipMap')?.strings(NODE.inputs)[0];
  const metadata = model.messages(MODEL.metadata, 'StringStringEntryProto');
  return {
    bytes: unzipped === undefined ? bytes : withOutput(bytes, graph, unzipped),
    producer: `${model.string(MODEL.producerName)} ${model.string(MODEL.producerVersion)}`.trim(),
    metadata: new Map(metadata.map((entry) => [entry.string(ENTRY.key), entry.string(ENTRY.value)])),
    labels: findLabels(nodes, constants),
    categories: [...new Set(nodes.flatMap((node) => listsIn(node, CATEGORY_LIST).flat()))],
    unzipped,
  };
}

function checkSupported(nodes: readonly MessageReader[], constants: readonly MessageReader[]): void {
  if (constants.some((constant) => constant.int32(TENSOR.location) !== 0)) {
    throw new StemmaError(
      'UNSUPPORTED',
      'The model keeps its weights in another file. Save it as one file, without external data.',
    );
  }
  const text = nodes.map((node) => node.string(NODE.operator)).find((name) => TEXT_OPERATORS.includes(name));
  if (text === undefined) return;
  throw new StemmaError(
    'UNSUPPORTED',
    `The graph reads text with ${text}, and only numbers and categories can be fed to it. Export the model without its text steps, and give a featurizer.`,
  );
}

/**
 * ONNX Runtime for Node cannot return maps, which is how scikit-learn's converter gives probabilities. Protobuf
 * merges a field that occurs twice, so appending a graph with one output adds that output.
 */
function withOutput(bytes: Uint8Array, graph: MessageReader, name: string): Uint8Array {
  if (graph.messages(GRAPH.outputs, 'ValueInfoProto').some((port) => port.string(PORT.name) === name))
    return bytes;
  const addition = new MessageWriter().message(GRAPH.outputs, writePort(name, 'float32', ['rows', 'labels']));
  return joinBytes([bytes, new MessageWriter().message(MODEL.graph, addition).finish()]);
}

/** The last node that knows the labels is the one that decides. Earlier ones may be parts of an ensemble. */
function findLabels(
  nodes: readonly MessageReader[],
  constants: readonly MessageReader[],
): string[] | undefined {
  for (const node of nodes.toReversed()) {
    const [listed] = listsIn(node, LABEL_LIST);
    if (listed) return listed;
    if (node.string(NODE.operator) !== 'ArrayFeatureExtractor') continue;
    const [table] = node.strings(NODE.inputs);
    const constant = constants.find((tensor) => tensor.string(TENSOR.name) === table);
    const labels = constant ? labelsIn(constant) : [];
    if (labels.length > 1) return labels;
  }
  return undefined;
}

function listsIn(node: MessageReader, names: RegExp): string[][] {
  return node
    .messages(NODE.attributes, 'AttributeProto')
    .filter((attribute) => names.test(attribute.string(ATTRIBUTE.name)))
    .map((list) => [...list.strings(ATTRIBUTE.strings), ...list.int64s(ATTRIBUTE.integers).map(String)]);
}

function labelsIn(tensor: MessageReader): string[] {
  switch (tensor.int32(TENSOR.type)) {
    case ELEMENT_TYPE.string:
      return tensor.strings(TENSOR.strings);
    case ELEMENT_TYPE.int32:
      return [...tensor.int32s(TENSOR.int32s), ...tensor.array(TENSOR.bytes, Int32Array)].map(String);
    case ELEMENT_TYPE.int64:
      return [...tensor.int64s(TENSOR.int64s), ...tensor.array(TENSOR.bytes, BigInt64Array)].map(String);
    default:
      return [];
  }
}
