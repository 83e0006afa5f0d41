// For tests of learners and metrics on plain arrays of numbers.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { VectorFeaturizer } from '../../src/columnar/vector-featurizer.js';
import { Dataset } from '../../src/core/data/dataset.js';
import { StateReader } from '../../src/core/model/saved-state.js';
import { inferenceCatalog } from '../../src/store/inference-catalog.js';

/** What test/fixtures/scikit-learn/record.py recorded. */
export const recorded = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/scikit-learn/${name}.json`, import.meta.url), 'utf8'));

/** Samples of rows, with an output and a weight each if those are given. */
export const samplesOf = (rows, outputs, weights) =>
  rows.map((input, row) => ({ input, output: outputs?.[row], weight: weights?.[row] }));

/** A dataset whose features are named by their positions. */
export const datasetOf = (task, ...columns) =>
  Dataset.from(samplesOf(...columns), new VectorFeaturizer(), { task });

/** Expects the same nesting and keys, and every number within an absolute tolerance. */
export function expectNear(actual, expected, tolerance, path = 'value') {
  if (typeof expected === 'number')
    return expect(Math.abs(actual - expected), path).toBeLessThanOrEqual(tolerance);
  expect(Object.keys(actual).sort(), path).toEqual(Object.keys(expected).sort());
  for (const key of Object.keys(expected))
    expectNear(actual[key], expected[key], tolerance, `${path}.${key}`);
}

/** Trains, and returns the model with the messages of its notes and warnings. */
export async function trainNoting(trainer, data) {
  const notes = [];
  const model = await trainer.train(data, { onNote: ({ message }) => notes.push(message) });
  return { model, notes };
}

/** Expects a predictor's restorer to refuse its state once `damage` has changed it. */
export function expectRefused(model, damage) {
  const state = structuredClone(model.predictor.save());
  const restore = () => new StateReader(state, inferenceCatalog(), model.features.size).restore();
  restore();
  damage(state);
  expect(restore).toThrow(expect.objectContaining({ code: 'BAD_MODEL' }));
}
