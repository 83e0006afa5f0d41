import type { Cell } from '../core/data/row.js';
import { MOST_NESTING } from '../core/json.js';
import { StemmaError } from '../errors/stemma-error.js';

/**
 * A value from a typed format as a cell. An integer is a bigint only if a number cannot hold it, bytes
 * become hexadecimal, and an object becomes its JSON.
 */
export function cellOf(value: unknown, depth = 0): Cell {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value !== 'object' || value === null || value instanceof Date) return value as Cell;
  requireShallow(depth);
  if (Array.isArray(value)) return value.map((item) => cellOf(item, depth + 1));
  if (value instanceof ArrayBuffer || value instanceof Uint8Array)
    return hexOf(new Uint8Array(value as ArrayBuffer));
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array, (item) => cellOf(item));
  return jsonOf(value, depth);
}

/** A column of pictures has megabytes in a cell, so no string is made for each byte. */
function hexOf(bytes: Uint8Array): string {
  const digits = new Uint8Array(2 * bytes.length);
  for (let at = 0; at < digits.length; at++) {
    const value = (bytes[at >> 1] >> (at & 1 ? 0 : 4)) & 15;
    digits[at] = value + (value < 10 ? 0x30 : 0x61 - 10);
  }
  return new TextDecoder().decode(digits);
}

function jsonOf(value: unknown, depth: number): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || value instanceof Date)
    return JSON.stringify(value ?? null);
  requireShallow(depth);
  if (Array.isArray(value)) return `[${value.map((item) => jsonOf(item, depth + 1))}]`;
  return `{${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${jsonOf(item, depth + 1)}`)}}`;
}

/** Refuses a value that lies too deep inside a record. */
export function requireShallow(depth: number): void {
  if (depth < MOST_NESTING) return;
  throw new StemmaError('LIMIT', `The record is nested more than ${MOST_NESTING} deep. Flatten it.`);
}
