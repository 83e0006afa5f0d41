// node ml-random-forest.js PACKAGES TABLE SETTINGS: trains the npm package, and prints the time and test quality.
import { createRequire } from 'node:module';
import { readTable } from './tables.js';

const { RandomForestClassifier } = createRequire(process.argv[2])('ml-random-forest');
const { columns, values, train, test } = readTable(process.argv[3]);
const { trees } = JSON.parse(process.argv[4]);
const inputsOf = (rows) => rows.map(({ input }) => [...values.subarray(input, input + columns)]);
const labelsOf = (rows) => rows.map(({ output }) => Number(output));

// It draws columns once per tree, not at each split, so it is most accurate with all of them in every tree.
const forest = new RandomForestClassifier({ nEstimators: trees, replacement: false, noOOB: true, seed: 42 });
const [inputs, labels] = [inputsOf(train), labelsOf(train)];
const started = performance.now();
forest.train(inputs, labels);
const seconds = [(performance.now() - started) / 1000];

const votes = forest.predictionValues(inputsOf(test)).sum('row');
const withVotes = [0, 1].map(() => new Array(trees + 1).fill(0));
let right = 0;
for (const [row, label] of labelsOf(test).entries()) {
  withVotes[label][votes[row]]++;
  right += Number(Number(2 * votes[row] > trees) === label);
}
let [negatives, positives, ordered] = [0, 0, 0];
for (let count = 0; count <= trees; count++) {
  ordered += withVotes[1][count] * (negatives + withVotes[0][count] / 2);
  negatives += withVotes[0][count];
  positives += withVotes[1][count];
}
console.log(
  JSON.stringify({ seconds, accuracy: right / test.length, auc: ordered / (negatives * positives) }),
);
