import { openBytes, train } from '../../src/index.js';
import { Random } from '../../src/math/random.js';

/** A list of features as an object. */
export const byName = (features) => Object.fromEntries(features.map(({ name, value }) => [name, value]));

/** Some text as a source, read as a file of that name would be. */
export const open = (content, name = 'sales.csv') => openBytes(name, Buffer.from(content));

/** Objects as delimited text, with quotes where a cell needs them. */
export function delimited(rows, delimiter = ',') {
  const cell = (value) => (String(value ?? '').includes(delimiter) ? `"${value}"` : (value ?? ''));
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)];
  return lines.map((line) => `${line.map(cell).join(delimiter)}\n`).join('');
}

/** Sales whose `sold` depends on price and city, with a little noise. */
export function sales(count = 60, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, row) => {
    const [price, city] = [random.integer(300_000) / 100, random.integer(3)];
    return {
      id: row + 1,
      price,
      city: ['Köln', 'Orléans', 'São Paulo'][city],
      day: new Date(Date.UTC(2024, 0, 1 + random.integer(365))).toISOString().slice(0, 10),
      sold: price / 1000 + city + random.uniform() > 3 ? 'yes' : 'no',
    };
  });
}

/** Trains a linear model quickly, and keeps what was said on the way. */
export async function trainNoting(data, options) {
  const [notes, warnings] = [[], []];
  const onNote = ({ level, message }) => (level === 'warning' ? warnings : notes).push(message);
  const model = await train(await data, { learner: { type: 'linear-sgd', epochs: 10 }, onNote, ...options });
  return { model, notes: notes.join('\n'), warnings };
}
