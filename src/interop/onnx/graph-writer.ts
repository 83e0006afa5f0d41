import { VERSION } from '../../core/version.js';
import { MessageWriter } from '../protobuf/message-writer.js';
import {
  ATTRIBUTE,
  ATTRIBUTE_TYPE,
  ELEMENT_TYPE,
  type ElementType,
  ENTRY,
  GRAPH,
  ML_DOMAIN,
  MODEL,
  NODE,
  OPERATOR_SET,
  PORT,
  TENSOR,
} from './onnx-schema.js';

/** The versions of ONNX 1.11, the first whose trees take float64 thresholds. */
const VERSIONS = { ir: 8, standard: 16, ml: 3 };

/** The name of a tensor in the graph. */
export type Value = string;

/** The value of a node's attribute. A `Float64Array` is written as a tensor, since no list can hold it. */
export type Attribute = number | readonly number[] | readonly string[] | Float32Array | Float64Array;

/**
 * Writes an ONNX graph node by node, in the order in which it is computed.
 *
 * @example
 * const doubled = graph.apply('Mul', [graph.input('x', 4), graph.scalar(2)]);
 */
export class GraphWriter {
  readonly #graph = new MessageWriter().string(GRAPH.name, 'stemma');
  #names = 0;
  #usesTrees = false;

  /** @param real The type of every real number that the graph computes. */
  constructor(readonly real: 'float32' | 'float64') {}

  /** Declares an input with a row of real numbers for each example. */
  input(name: string, width: number): Value {
    this.#graph.message(GRAPH.inputs, writePort(name, this.real, ['batch', width]));
    return name;
  }

  /** Declares an output: with a `width`, a row of real numbers for each example, and otherwise a string. */
  output(name: string, value: Value, width?: number): void {
    this.#node('Identity', [value], name, {});
    const port =
      width === undefined
        ? writePort(name, 'string', ['batch'])
        : writePort(name, this.real, ['batch', width]);
    this.#graph.message(GRAPH.outputs, port);
  }

  /** Adds a node, and returns its result. */
  apply(
    operator: string,
    inputs: readonly Value[],
    attributes: Readonly<Record<string, Attribute>> = {},
  ): Value {
    return this.#node(operator, inputs, this.#name(operator), attributes);
  }

  cast(value: Value, type: ElementType = this.real): Value {
    return this.apply('Cast', [value], { to: ELEMENT_TYPE[type] });
  }

  /** Real numbers. Those in float32 are stored so, which halves the file, and are widened when it is opened. */
  reals(values: Float32Array | Float64Array, shape = [values.length]): Value {
    const stored = this.real === 'float32' ? Float32Array.from(values) : values;
    const type = stored instanceof Float32Array ? 'float32' : 'float64';
    const constant = this.#constant(writeTensor(type, shape).bytes(TENSOR.bytes, stored));
    return type === this.real ? constant : this.cast(constant);
  }

  scalar(value: number): Value {
    return this.reals(Float64Array.of(value), []);
  }

  integers(values: ArrayLike<number>): Value {
    return this.#constant(writeTensor('int64', [values.length]).int64s(TENSOR.int64s, values));
  }

  strings(values: readonly string[]): Value {
    const tensor = writeTensor('string', [values.length]);
    for (const value of values) tensor.string(TENSOR.strings, value);
    return this.#constant(tensor);
  }

  /** The bytes of a model that holds the graph. */
  finish(description: string, metadata: Readonly<Record<string, string>>): Uint8Array {
    const model = new MessageWriter()
      .int64(MODEL.irVersion, VERSIONS.ir)
      .string(MODEL.producerName, 'stemma')
      .string(MODEL.producerVersion, VERSION)
      .string(MODEL.description, description)
      .message(MODEL.graph, this.#graph)
      .message(MODEL.operatorSets, writeOperatorSet('', VERSIONS.standard));
    if (this.#usesTrees) model.message(MODEL.operatorSets, writeOperatorSet(ML_DOMAIN, VERSIONS.ml));
    for (const [key, value] of Object.entries(metadata))
      model.message(MODEL.metadata, new MessageWriter().string(ENTRY.key, key).string(ENTRY.value, value));
    return model.finish();
  }

  #node(
    operator: string,
    inputs: readonly Value[],
    output: Value,
    attributes: Readonly<Record<string, Attribute>>,
  ): Value {
    const node = new MessageWriter().string(NODE.operator, operator).string(NODE.outputs, output);
    for (const input of inputs) node.string(NODE.inputs, input);
    for (const [name, value] of Object.entries(attributes))
      node.message(NODE.attributes, writeAttribute(name, value));
    if (operator.startsWith('TreeEnsemble')) {
      this.#usesTrees = true;
      node.string(NODE.domain, ML_DOMAIN);
    }
    this.#graph.message(GRAPH.nodes, node);
    return output;
  }

  #constant(tensor: MessageWriter): Value {
    const name = this.#name('constant');
    this.#graph.message(GRAPH.constants, tensor.string(TENSOR.name, name));
    return name;
  }

  #name(stem: string): Value {
    return `${stem}_${++this.#names}`;
  }
}

/** The `ValueInfoProto` of a tensor. A dimension that is not fixed is given by a name. */
export function writePort(
  name: string,
  type: ElementType,
  shape: readonly (number | string)[],
): MessageWriter {
  const dimensions = new MessageWriter();
  for (const size of shape) {
    const dimension = new MessageWriter();
    dimensions.message(
      PORT.dimensions,
      typeof size === 'string' ? dimension.string(PORT.symbol, size) : dimension.int64(PORT.size, size),
    );
  }
  const tensor = new MessageWriter()
    .int32(PORT.elementType, ELEMENT_TYPE[type])
    .message(PORT.shape, dimensions);
  return new MessageWriter()
    .string(PORT.name, name)
    .message(PORT.type, new MessageWriter().message(PORT.tensor, tensor));
}

function writeOperatorSet(domain: string, version: number): MessageWriter {
  return new MessageWriter().string(OPERATOR_SET.domain, domain).int64(OPERATOR_SET.version, version);
}

function writeTensor(type: ElementType, shape: readonly number[]): MessageWriter {
  return new MessageWriter().int64s(TENSOR.shape, shape).int32(TENSOR.type, ELEMENT_TYPE[type]);
}

function writeAttribute(name: string, value: Attribute): MessageWriter {
  const typed = (type: keyof typeof ATTRIBUTE_TYPE): MessageWriter =>
    new MessageWriter().string(ATTRIBUTE.name, name).int32(ATTRIBUTE.type, ATTRIBUTE_TYPE[type]);
  if (typeof value === 'number') return typed('integer').int64(ATTRIBUTE.integer, value);
  if (value instanceof Float32Array) return typed('floats').floats(ATTRIBUTE.floats, value);
  if (value instanceof Float64Array) {
    return typed('tensor').message(
      ATTRIBUTE.tensor,
      writeTensor('float64', [value.length]).bytes(TENSOR.bytes, value),
    );
  }
  if (typeof value[0] !== 'string') return typed('integers').int64s(ATTRIBUTE.integers, value as number[]);
  return (value as string[]).reduce(
    (attribute, text) => attribute.string(ATTRIBUTE.strings, text),
    typed('strings'),
  );
}
