// The readers of what people type: cells, patterns, recipes and flags.
import assert from 'node:assert/strict';
import { InvalidArgumentError } from 'commander';
import { Recipe, recipeOf, StemmaError } from 'stemma';
import { searchFlag, spacesOf } from '../../../dist/cli/search-flag.js';
import { dateReader } from '../../../dist/columnar/date-pattern.js';
import { csvLine } from '../../../dist/formats/csv-writer.js';
import { readDate } from '../../../dist/formats/spelling/dates.js';
import { readNumber, readPlainNumber } from '../../../dist/formats/spelling/numbers.js';
import { driverUrl, isConnectionString, withoutPassword } from '../../../dist/node/sources/database-url.js';
import { portableCatalog } from '../../../dist/workflow/catalog.js';
import { Draw, pointsOf } from '../../../dist/workflow/selection/search-space.js';
import { damageText } from '../damage/bytes.js';
import { oneIn, pick } from '../damage/choose.js';
import { savedModels } from '../damage/models.js';
import { damageTree, jsonOf, ODD_VALUES } from '../damage/tree.js';

const CELLS = [
  ...['-1.5e3', '(€ 1.234,50)', "CHF 1'234.5-", '12,34,567', '１２％', '0.000000000000000012345'],
  ...[
    '2024-02-29T09:30:00.5+02:00',
    'Thu, 1st of Feb 24 at 9:30 p.m. GMT+1 (CET)',
    '01/02/2024',
    '2024年2月1日',
  ],
];

const DATES = [
  ['dd/MM/yyyy HH:mm', '01/02/2024 09:30'],
  ["EEE, d MMM yy 'at' h:mm:ss.SSS a XXX", 'Thu, 1 Feb 24 at 9:30:00.500 PM +02:00'],
  ['yyyyddEEEEMMMM', '202401ThursdayFebruary'],
];

const TEMPLATES = ['word[-1].lower|word[0].shape.suffix3', 'word[+2].prefix1 | word[0].outline'];

const SEARCHES = [
  ...['cost=0.1,1,10', 'cost=0.01..1e2:log', 'learner=cart,"naive-bayes"', 'seed=-5...5'],
  '[{"ngram": [1, 2], "cost": {"min": 1, "max": 9, "log": false}}]',
];

const URLS = [
  'postgres://ada:p@ss/w%20@db:5432/shop?sslmode=require&password=x',
  'host=db password=x',
  'a/b.db',
];

const NAMED = {
  components: {
    words: { type: 'token-pipeline' },
    both: { type: 'joined', parts: [{ ref: 'words' }, { ref: 'words' }] },
  },
  featurizer: { ref: 'both' },
};

/** A value for an option that is mostly of the right shape, and often at an extreme. */
function valueFor(random, shape, depth) {
  if (oneIn(random, 12) || depth > 6) return pick(random, ODD_VALUES);
  const item = () => valueFor(random, shape.item, depth + 1);
  switch (shape.is) {
    case 'component':
      return componentOf(random, shape.kind, depth + 1);
    case 'list':
      return Array.from({ length: random.integer(3) }, item);
    case 'record':
      return { [pick(random, ['price', 'note', '__proto__', ''])]: item() };
    case 'choice':
      return pick(random, shape.choices);
    case 'boolean':
      return oneIn(random, 2);
    case 'integer':
    case 'number':
      return pick(random, [shape.min ?? 0, shape.max ?? 2 ** 31, 1, 2]);
    default:
      return pick(random, ['price', 'note', '', '(', '.*', TEMPLATES[0]]);
  }
}

function componentOf(random, kind, depth = 0) {
  const { type, options = {} } = pick(random, portableCatalog().classes(kind)).definition;
  const given = Object.entries(options).filter(
    ([, option]) => !('default' in option || option.optional) || oneIn(random, 3),
  );
  return {
    type,
    ...Object.fromEntries(given.map(([name, { shape }]) => [name, valueFor(random, shape, depth)])),
  };
}

function damagedRecipe(random) {
  if (oneIn(random, 2))
    return { components: { any: componentOf(random, pick(random, [undefined, 'featurizer'])) } };
  const [recipe, donor] = [0, 1].map(() => recipeOf(pick(random, savedModels).provenance));
  return damageTree(random, oneIn(random, 5) ? NAMED : recipe, donor);
}

const INPUTS = {
  text: 'Ada met Zoë.',
  table: { price: 1, note: 'late' },
  vector: [1, 2],
  sequence: ['Ada', 'left'],
};

function useRecipe({ text }) {
  const recipe = new Recipe(JSON.parse(text));
  JSON.stringify(recipe);
  for (const featurizer of recipe.lookupAll({ kind: 'featurizer' }))
    featurizer.features(INPUTS[featurizer.inputKind]);
}

const damagedOneOf = (texts) => (random) => ({ text: damageText(random, pick(random, texts)) });

export const settingTargets = {
  cells: {
    cases: 2000,
    make: damagedOneOf(CELLS),
    use({ text }) {
      const numbers = ['.', ','].flatMap((mark) => [readNumber(text, mark), readPlainNumber(text, mark)]);
      assert.ok(numbers.every((number) => Math.abs(number) !== 1 / 0));
      for (const instant of ['day-first', 'month-first'].map((order) => readDate(text, order)))
        assert.equal(new Date(instant).getTime(), instant);
      csvLine([text]);
    },
  },
  'date-pattern': {
    cases: 500,
    make(random) {
      const [pattern, cell] = pick(random, DATES).map((text) =>
        oneIn(random, 3) ? text : damageText(random, text),
      );
      return { pattern, cell };
    },
    use: ({ pattern, cell }) => dateReader({ pattern }, 'date-field')(cell, { names: ['date'] }),
  },
  template: {
    cases: 500,
    make: damagedOneOf(TEMPLATES),
    use({ text }) {
      const features = [{ type: 'template-feature', templates: [text] }];
      useRecipe({ text: jsonOf({ featurizer: { type: 'token-featurizer', features } }) });
    },
  },
  recipe: { cases: 1000, make: (random) => ({ text: jsonOf(damagedRecipe(random)) }), use: useRecipe },
  search: {
    cases: 500,
    make: damagedOneOf(SEARCHES),
    use({ text }) {
      try {
        for (const value of pointsOf(spacesOf(searchFlag(text)), undefined, 1).flatMap(Object.values))
          if (value instanceof Draw)
            assert.ok([true, false].every((whole) => Number.isFinite(value.value(whole))));
      } catch (error) {
        throw error instanceof InvalidArgumentError ? new StemmaError('BAD_OPTION', error.message) : error;
      }
    },
  },
  'database-url': {
    cases: 500,
    make: damagedOneOf(URLS),
    use: ({ text }) => [isConnectionString(text), withoutPassword(text), driverUrl(text)],
  },
};
