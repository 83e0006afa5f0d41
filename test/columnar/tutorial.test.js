import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Dataset, train } from '../../src/index.js';
import { loadRecipe, openData, saveModel } from '../../src/node/index.js';
import { stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { hasSharedData, projectRoot, sharedData } from '../support/shared-data.js';
import { byName } from './tables.js';

const scratch = scratchFolder();
const file = (extension) => sharedData(`tribuo/tutorials/columnar-data/columnar-example.${extension}`);

/** Imports an optional peer, which only CI must have. */
const optional = (name) =>
  import(/* @vite-ignore */ name).then(
    (module) => module.default,
    (error) => (process.env.CI ? Promise.reject(error) : undefined),
  );
const [Sqlite, pg] = [await optional('libsql'), await optional('pg')];
const server = process.env.STEMMA_TEST_POSTGRES;

/** The tutorial's rows as a table with typed columns. */
function script(timestampType, spellTime) {
  const rows = JSON.parse(readFileSync(file('json'), 'utf8'));
  const types = {
    id: 'BIGINT',
    timestamp: timestampType,
    description: 'TEXT',
    transport: 'TEXT',
    disposition: 'TEXT',
  };
  const columns = Object.keys(rows[0]);
  const literal = (row, column) =>
    `'${column === 'timestamp' ? spellTime(row[column]) : String(row[column]).replaceAll("'", "''")}'`;
  return `DROP TABLE IF EXISTS people;
    CREATE TABLE people (${columns.map((column) => `"${column}" ${types[column] ?? 'NUMERIC'}`)});
    INSERT INTO people VALUES ${rows.map((row) => `(${columns.map((column) => literal(row, column))})`)};`;
}

describe.skipIf(!hasSharedData)("the recipe of Tribuo's columnar tutorial", () => {
  let [recipe, data, model] = [];
  beforeAll(async () => {
    recipe = await loadRecipe(join(projectRoot, 'examples/columnar/recipe.json'));
    data = await Dataset.from(await openData(file('csv')), recipe.featurizer);
    model = await train(await openData(file('csv')), { recipe });
  });

  async function expectTheSameFrom(source) {
    expect([...(await Dataset.from(source, recipe.featurizer))]).toEqual([...data]);
    expect((await train(source, { recipe })).fingerprint).toBe(model.fingerprint);
  }
  const query = 'SELECT * FROM people ORDER BY id';

  it('gives the examples that the tutorial prints', () => {
    expect([data.size, data.features.size]).toEqual([20, 148]);
    const { features, ...first } = data.example(0);
    expect(first).toEqual({
      output: 'Good',
      weight: 0.5,
      metadata: { id: 1, timestamp: new Date('2020-10-14T16:07Z') },
    });
    expect(byName(features)).toMatchObject({
      'description@1-N=grey-white': 1,
      'description@2-N=blue/eyes': 1,
      'extra-a@value': 4.83881,
      'height@value': 1.73,
      'transport@police-box': 1,
    });
  });

  it('gives the same from JSON', async () => expectTheSameFrom(await openData(file('json'))));

  it.skipIf(!Sqlite)('gives the same from SQLite', async () => {
    const database = new Sqlite(scratch.path('people.db'));
    database.exec(script('TEXT', String));
    database.close();
    await expectTheSameFrom(await openData(scratch.path('people.db'), { query }));
  });

  it.skipIf(!process.env.CI && !(pg && server))('gives the same from PostgreSQL', async () => {
    // A schema of its own keeps the table from the other tests on this server.
    const client = new pg.Client(server);
    await client.connect();
    await client.query(
      `CREATE SCHEMA IF NOT EXISTS tutorial; SET search_path = tutorial;
      ${script('TIMESTAMP', (text) => text.replace(/(\d+)\/(\d+)\/(\d+)/, '$3-$2-$1'))}`,
    );
    try {
      await expectTheSameFrom(await openData(server, { query: query.replace('people', 'tutorial.people') }));
    } finally {
      await client.query('DROP SCHEMA tutorial CASCADE');
      await client.end();
    }
  });

  it('predicts on the new row in another process', async () => {
    const row = {
      id: '21',
      timestamp: '03/11/2020 16:07',
      height: '1.75',
      description: 'brown leather trenchcoat, grey hair, grey goatee',
      transport: 'police-box',
      'extra-a': '0.81754',
      'extra-b': '2.56158',
      'extra-c': '-1.21636',
    };
    await saveModel(model, scratch.path('people.stemma'));
    const [prediction] = stemmaJson(['predict', scratch.path('people.stemma'), '--row', JSON.stringify(row)]);
    expect(prediction).toMatchObject({ label: 'Bad', probability: model.predict(row).probability });
  });
});
