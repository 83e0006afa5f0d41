import { TableRow } from '../../core/data/row.js';
import { MEBIBYTE } from '../limits.js';

const MOST_ITEMS = 1024;

/** Deep enough for the tokens of a sample's input, and an end to an item that holds itself. */
const LEVELS_WEIGHED = 5;

/** Groups items into requests of a comfortable size. */
export async function* inBatches<Item>(items: Iterable<Item> | AsyncIterable<Item>): AsyncGenerator<Item[]> {
  let batch: Item[] = [];
  let bytes = 0;
  for await (const item of items) {
    bytes += roughSize(item, LEVELS_WEIGHED);
    if (batch.push(item) < MOST_ITEMS && bytes < MEBIBYTE) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

function roughSize(value: unknown, levels: number): number {
  if (typeof value === 'string') return value.length + 8;
  if (typeof value !== 'object' || value === null || levels === 0) return 8;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const parts = value instanceof TableRow ? value.cells : Object.values(value);
  return parts.reduce((sum: number, part) => sum + roughSize(part, levels - 1), 8);
}
