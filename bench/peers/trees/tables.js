// The tables that every contender trains on. Each is a JSON description and a float32 matrix with the
// label (0 or 1) last, training rows first. Categories are numbered from 0, and a missing value is NaN.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Random } from '../../../dist/math/random.js';
import { sharedData } from '../../../test/support/shared-data.js';
import { cacheFolder } from '../../peers.js';

function adult(trainRows) {
  const read = (file) =>
    String(gunzipSync(readFileSync(sharedData('uci', file))))
      .split('\n')
      .map((line) => line.split(', '))
      .filter((cells) => cells.length === 15);
  const [train, test] = [read('adult.data.gz').slice(0, trainRows), read('adult.test.gz')];
  const categories = [1, 3, 5, 6, 7, 8, 9, 13];
  const codes = new Map(
    categories.map((column) => [column, [...new Set([...train, ...test].map((row) => row[column]))].sort()]),
  );
  const numberOf = (cell, column) => {
    if (column === 14) return Number(cell.startsWith('>'));
    return codes.has(column) ? codes.get(column).indexOf(cell) : Number(cell);
  };
  const values = Float32Array.from([...train, ...test].flatMap((row) => row.map(numberOf)));
  return { columns: 14, trainRows: train.length, categories, values };
}

/** 28 normal columns. The log odds mix steps, curves and interactions of the first 16. */
function million() {
  const [columns, trainRows, testRows] = [28, 1_000_000, 100_000];
  const random = new Random(1);
  const values = new Float32Array((trainRows + testRows) * (columns + 1));
  for (let start = 0; start < values.length; start += columns + 1) {
    const x = values.subarray(start, start + columns + 1);
    for (let column = 0; column < columns; column++) x[column] = random.normal();
    let logOdds = x[0] * x[1] + 1.5 * Math.sin(2 * x[2]) + x[3] * x[3] - 1 + (x[4] > 0.5 ? x[5] : -x[6]);
    for (let column = 7; column < 16; column++) logOdds += x[column] * (column % 2 ? 0.4 : -0.25);
    x[columns] = Number(random.uniform() < 1 / (1 + Math.exp(-logOdds)));
  }
  return { columns, trainRows, categories: [], values };
}

/** Makes a table on first use, and returns its path without an extension. */
export function tablePath(name) {
  const path = join(cacheFolder, 'trees', name);
  if (!existsSync(`${path}.json`)) {
    const { values, ...description } = { adult, 'adult-start': () => adult(1000), million }[name]();
    mkdirSync(join(cacheFolder, 'trees'), { recursive: true });
    writeFileSync(`${path}.bin`, values);
    writeFileSync(`${path}.json`, JSON.stringify(description));
  }
  return path;
}

/** Reads a table. Its `train` and `test` are arrays of `{ input, output }`, where an input is the place in `values` of a row. */
export function readTable(path) {
  const { columns, trainRows, categories } = JSON.parse(readFileSync(`${path}.json`, 'utf8'));
  const bytes = readFileSync(`${path}.bin`);
  const values = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const rows = Array.from({ length: values.length / (columns + 1) }, (_, row) => ({
    input: row * (columns + 1),
    output: String(values[row * (columns + 1) + columns]),
  }));
  return { columns, categories, values, train: rows.slice(0, trainRows), test: rows.slice(trainRows) };
}
