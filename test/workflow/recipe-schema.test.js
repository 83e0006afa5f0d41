import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { recipeOf } from '../../src/index.js';
import { nodeCatalog } from '../../src/node/catalog.js';
import { recipeSchema } from '../../src/workflow/recipe-schema.js';
import { kinds } from '../store/kinds.js';
import { projectRoot } from '../support/shared-data.js';

const validate = new Ajv({ strict: false, validateFormats: false }).compile(recipeSchema(nodeCatalog()));
const errorsOf = (recipe) => (validate(recipe) ? [] : validate.errors);

const examples = readdirSync(join(projectRoot, 'examples'), { recursive: true }).filter((name) =>
  name.endsWith('.json'),
);

it.each(examples)('accepts examples/%s', (name) => {
  expect(errorsOf(JSON.parse(readFileSync(join(projectRoot, 'examples', name), 'utf8')))).toEqual([]);
});

it.each(Object.keys(kinds))('accepts the recipe of a %s model', async (name) => {
  const model = await kinds[name].make();
  expect(errorsOf(recipeOf(model.provenance))).toEqual([]);
});

it.each([
  { trainer: 'linear-svn' },
  { trainer: 'token-pipeline' },
  { trainer: { type: 'linear-svm', costs: 1 } },
  { featurizer: { type: 'token-pipeline', ngram: 0 } },
  { featuriser: 'token-pipeline' },
])('refuses %j', (recipe) => {
  expect(errorsOf(recipe)).not.toEqual([]);
});
