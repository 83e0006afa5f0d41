import { quote, quoteList } from '../../errors/stemma-error.js';
import { badArgument } from '../checks.js';

/**
 * How a data vector is stored. A double has 64 bits and a float 32; a short and a byte are signed integers
 * of 16 and 8 bits; binary holds only 0 and 1.
 */
export type DataVectorType =
  | 'byte'
  | 'short'
  | 'float'
  | 'double'
  | 'sparse-binary'
  | 'sparse-byte'
  | 'sparse-short'
  | 'sparse-float'
  | 'sparse-double';

/** The bytes of one value, which also tell its kind. Binary values take none: each stored one is 1. */
export type Width = 0 | 1 | 2 | 4 | 8;

/** One of the nine ways to pack entries. */
export interface Representation {
  readonly type: DataVectorType;
  readonly sparse: boolean;
  readonly width: Width;
}

/** The binary form of a vector holds a position in this list, so the order is fixed. */
export const REPRESENTATIONS: readonly Representation[] = [
  { type: 'byte', sparse: false, width: 1 },
  { type: 'short', sparse: false, width: 2 },
  { type: 'float', sparse: false, width: 4 },
  { type: 'double', sparse: false, width: 8 },
  { type: 'sparse-binary', sparse: true, width: 0 },
  { type: 'sparse-byte', sparse: true, width: 1 },
  { type: 'sparse-short', sparse: true, width: 2 },
  { type: 'sparse-float', sparse: true, width: 4 },
  { type: 'sparse-double', sparse: true, width: 8 },
];

/** The representation that a caller names. */
export function representationOf(type: DataVectorType): Representation {
  const found = REPRESENTATIONS.find((representation) => representation.type === type);
  if (found) return found;
  const types = quoteList(REPRESENTATIONS.map((representation) => representation.type));
  throw badArgument(`There is no data vector type ${quote(type)}. Choose from ${types}.`);
}

/** The least width that holds a value exactly. Every greater width holds it too. */
export function widthOf(value: number): Width {
  if (value === 1) return 0;
  if (Object.is(value, (value << 24) >> 24)) return 1;
  if (Object.is(value, (value << 16) >> 16)) return 2;
  return Object.is(value, Math.fround(value)) ? 4 : 8;
}

/** Reads the value at a position among those that start a view. */
export function readValue(view: DataView, width: Width, position: number): number {
  switch (width) {
    case 0:
      return 1;
    case 1:
      return view.getInt8(position);
    case 2:
      return view.getInt16(2 * position, true);
    case 4:
      return view.getFloat32(4 * position, true);
    case 8:
      return view.getFloat64(8 * position, true);
  }
}

/** Writes a value for {@link readValue}. */
export function writeValue(view: DataView, width: Width, position: number, value: number): void {
  if (width === 1) view.setInt8(position, value);
  else if (width === 2) view.setInt16(2 * position, value, true);
  else if (width === 4) view.setFloat32(4 * position, value, true);
  else if (width === 8) view.setFloat64(8 * position, value, true);
}
