// The field numbers of Tribuo's tribuo-math.proto and tribuo-math-impl.proto.

/** `DenseTensorProto`. The values are row after row. */
export const DENSE = { dimensions: 1, values: 2 } as const;

/** `SparseTensorProto`. In a matrix, each entry has two indices: its row, then its column. */
export const SPARSE = { dimensions: 1, count: 2, indices: 3, values: 4 } as const;

/** `ShrinkingDenseTensorProto`, whose elements are those of `data` times `multiplier`. */
export const SHRINKING = { data: 1, multiplier: 8 } as const;

/** The Java package of the four tensor classes. */
export const TENSOR_PACKAGE = 'org.tribuo.math.la';
