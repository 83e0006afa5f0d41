import { Random } from '../../src/math/random.js';

/** Rows of a table with text, a category, a number and a date, whose team follows from the text. */
export function tickets(count = 60, seed = 1) {
  const random = new Random(seed);
  const topics = {
    billing: 'card invoice refund charge',
    outage: 'server down error slow',
    sales: 'quote seats plan demo',
  };
  return Array.from({ length: count }, (_, row) => {
    const [team, words] = Object.entries(topics)[row % 3];
    const word = () => words.split(' ')[Math.floor(Math.abs(random.normal() * 7)) % 4];
    return {
      subject: `my ${word()} has a ${word()} problem with the ${word()} number ${row}`,
      plan: ['free', 'pro'][row % 2],
      seats: row % 7 === 0 ? Number.NaN : 10 + random.normal(),
      opened: new Date(Date.UTC(2024, 0, 1 + row)),
      team,
    };
  });
}

export const messages = (count, seed) =>
  tickets(count, seed).map(({ subject, team }) => ({ input: subject, output: team }));

/** Options of training that goes on for as long as any test could wait. */
export const endless = { learner: 'linear-sgd', settings: { epochs: 1_000_000 }, threads: 1 };

/** Starts endless training, and resolves once it is under way with `{ outcome }`, a promise of its error. */
export function startEndlessTraining(enclave, options = {}) {
  return new Promise((resolve, reject) => {
    const onProgress = ({ stage }) => stage === 'training' && resolve({ outcome });
    const outcome = enclave.train(messages(), { ...endless, onProgress, ...options }).catch((error) => error);
    outcome.then(reject);
  });
}
