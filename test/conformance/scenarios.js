// For each task: generated examples with a planted signal, and a score from 0 to 1 that needs no evaluator.
import { Random } from 'stemma/math';

/** Names that plain objects or a default sort would mishandle. */
const LABELS = ['10', '2', '__proto__'];

const mean = (numbers) => numbers.reduce((sum, number) => sum + Number(number), 0) / numbers.length;

/** Six features from 0 to 1. Feature `group` stands out, and the last three are noise. */
function point(random, group) {
  return Array.from({ length: 6 }, (_, feature) => 0.3 * random.uniform() + (feature === group ? 0.7 : 0));
}

const rows = (make) => ({
  recipe: { featurizer: 'vector' },
  unknown: { names: ['unseen'], values: [1] },
  make,
});

export const scenarios = {
  classify: {
    ...rows((random, row) => ({ input: point(random, row % 3), output: LABELS[row % 3] })),
    spoil: (output) => LABELS[(LABELS.indexOf(output) + 1) % 3],
    score: (pairs) => mean(pairs.map(([truth, { label }]) => label === truth)),
  },
  'multi-label': {
    ...rows((random) => {
      const input = point(random, -1).map(
        (value, feature) => value + (feature < 3 && random.uniform() < 0.5 ? 0.7 : 0),
      );
      return { input, output: LABELS.filter((_, label) => input[label] > 0.5) };
    }),
    spoil: (output) => LABELS.filter((label) => !output.includes(label)),
    score: (pairs) =>
      mean(
        pairs.flatMap(([truth, { labels }]) =>
          LABELS.map((label) => truth.includes(label) === labels.includes(label)),
        ),
      ),
  },
  regress: {
    ...rows((random, row) => {
      const input = point(random, row % 3);
      return { input, output: { high: 1000 + 50 * input[0] - 30 * input[1], low: input[2] } };
    }),
    spoil: ({ high, low }) => ({ high: 2000 - high, low: 1 - low }),
    score(pairs) {
      const explained = (name) => {
        const centre = mean(pairs.map(([truth]) => truth[name]));
        const error = mean(pairs.map(([truth, { values }]) => (truth[name] - values[name]) ** 2));
        return 1 - error / mean(pairs.map(([truth]) => (truth[name] - centre) ** 2));
      };
      return Math.min(explained('high'), explained('low'));
    },
  },
  cluster: {
    ...rows((random, row) => ({ input: point(random, row % 3), output: LABELS[row % 3] })),
    // The Rand index.
    score: (pairs) =>
      mean(
        pairs.flatMap(([a, first]) =>
          pairs.map(([b, second]) => (a === b) === (first.cluster === second.cluster)),
        ),
      ),
  },
  anomaly: {
    ...rows((random, row, forTest) => {
      const output = forTest && row % 2 === 0;
      return { input: point(random, 0).map((value) => value + (output ? 3 : 0)), output };
    }),
    // The area under the ROC curve.
    score(pairs) {
      const scores = (kind) => pairs.filter(([truth]) => truth === kind).map(([, { score }]) => score);
      return mean(scores(true).flatMap((strange) => scores(false).map((usual) => strange > usual)));
    },
  },
  tag: {
    unknown: ['ʘʘʘ'],
    make(random) {
      const pick = (words) => words[random.integer(words.length)];
      const input = [
        pick(['we', 'they']),
        'met',
        pick(['Ada', 'Alan', 'Grace']),
        pick(['Byron', 'Hopper']),
        'in',
        pick(['Paris', 'Rome']),
      ];
      return { input, output: ['O', 'O', 'B-PER', 'I-PER', 'O', 'B-LOC'] };
    },
    spoil: () => ['B-LOC', 'B-LOC', 'O', 'O', 'B-PER', 'O'],
    score: (pairs) =>
      mean(pairs.flatMap(([truth, { tags }]) => truth.map((tag, token) => tag === tags[token]))),
  },
};

/** Seeded examples of a task. */
export function examplesOf(task, count, { seed = 1, forTest = false } = {}) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, row) => scenarios[task].make(random, row, forTest));
}
