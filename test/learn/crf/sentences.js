import { Random } from '../../../src/math/random.js';

const NAMES = {
  PER: ['Ada', 'Alan Turing', 'Grace Brewster Hopper', 'Paris Hilton'],
  LOC: ['Paris', 'New York', 'Lima', 'Rio de Janeiro'],
};

/** A span's roles in each scheme, given whether one of its type comes just before it. */
const ROLES = {
  iob2: (length) => 'B'.padEnd(length, 'I'),
  iob1: (length, touches) => (touches ? 'B' : 'I').padEnd(length, 'I'),
  bioes: (length) => (length === 1 ? 'S' : `${'B'.padEnd(length - 1, 'I')}E`),
};

/** Generated sentences such as "Ada showed Lima Paris today .", with a share of `noise` in their types. */
export function sentences(count, { scheme = 'iob2', seed = 1, noise = 0 } = {}) {
  const random = new Random(seed);
  const pick = (list) => list[random.integer(list.length)];
  return Array.from({ length: count }, () => {
    const [tokens, tags] = [[], []];
    const parts = pick([
      'PER met PER in LOC .',
      'PER showed LOC LOC today .',
      'We left LOC with PER .',
      'PER PER',
    ]);
    for (const part of parts.split(' ')) {
      const words = NAMES[part] ? pick(NAMES[part]).split(' ') : [part];
      const type = random.uniform() < noise ? pick(['PER', 'LOC']) : part;
      const roles = [...ROLES[scheme](words.length, tags.at(-1)?.endsWith(type))];
      tokens.push(...words);
      tags.push(...(NAMES[part] ? roles.map((role) => `${role}-${type}`) : ['O']));
    }
    return { tokens, tags };
  });
}
