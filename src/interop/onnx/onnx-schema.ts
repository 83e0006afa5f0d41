// The field numbers and enumerations of onnx.proto, as far as Stemma reads or writes them.

/** `ModelProto`. */
export const MODEL = {
  irVersion: 1,
  producerName: 2,
  producerVersion: 3,
  description: 6,
  graph: 7,
  operatorSets: 8,
  metadata: 14,
} as const;

/** `OperatorSetIdProto`. */
export const OPERATOR_SET = { domain: 1, version: 2 } as const;

/** `StringStringEntryProto`. */
export const ENTRY = { key: 1, value: 2 } as const;

/** `GraphProto`. */
export const GRAPH = { nodes: 1, name: 2, constants: 5, inputs: 11, outputs: 12 } as const;

/** `NodeProto`. */
export const NODE = { inputs: 1, outputs: 2, operator: 4, attributes: 5, domain: 7 } as const;

/** `AttributeProto`. Its `type` says which of the other fields holds the value. */
export const ATTRIBUTE = {
  name: 1,
  integer: 3,
  tensor: 5,
  floats: 7,
  integers: 8,
  strings: 9,
  type: 20,
} as const;

/** `AttributeProto.AttributeType`. */
export const ATTRIBUTE_TYPE = { integer: 2, tensor: 4, floats: 6, integers: 7, strings: 8 } as const;

/** `TensorProto`. A `location` of 1 means that the data is in another file. */
export const TENSOR = {
  shape: 1,
  type: 2,
  int32s: 5,
  strings: 6,
  int64s: 7,
  name: 8,
  bytes: 9,
  location: 14,
} as const;

/** `TensorProto.DataType`, by the names that ONNX Runtime uses. */
export const ELEMENT_TYPE = { float32: 1, int32: 6, int64: 7, string: 8, float64: 11 } as const;

/** A type of the elements of a tensor. */
export type ElementType = keyof typeof ELEMENT_TYPE;

/** `ValueInfoProto`, and the chain of messages inside it that give a tensor's type and shape. */
export const PORT = {
  name: 1,
  type: 2,
  tensor: 1,
  elementType: 1,
  shape: 2,
  dimensions: 1,
  size: 1,
  symbol: 2,
} as const;

/** The domain of the operators of classical machine learning. */
export const ML_DOMAIN = 'ai.onnx.ml';

/** The keys of the metadata of an exported model. Lists and the provenance are in JSON. */
export const METADATA = {
  task: 'stemma.task',
  features: 'stemma.features',
  labels: 'stemma.labels',
  targets: 'stemma.targets',
  provenance: 'stemma.provenance',
  fingerprint: 'stemma.fingerprint',
} as const;
