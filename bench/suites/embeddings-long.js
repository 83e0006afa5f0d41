// All of 20 Newsgroups by the recipes in examples/embeddings. The encoder reads each post's subject and body.
// For the accuracies alone, set EMBEDDING_CACHE to a folder that lasts: every row then uses it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from '../../test/support/encoders.js';
import { newsgroups, projectRoot } from '../../test/support/shared-data.js';
import { measure, printTable, stemma } from '../measure.js';
import { cacheFolder } from '../peers.js';

const { train, test } = newsgroups();
const scratch = mkdtempSync(join(cacheFolder, 'embeddings-'));
const lasting = process.env.EMBEDDING_CACHE;

function configured(example, cacheName) {
  const recipe = readJson(join(projectRoot, 'examples/embeddings', `${example}.json`));
  const bert = recipe.featurizer.parts?.[0] ?? recipe.featurizer;
  Object.assign(bert, { preprocessors: ['news'], cache: lasting ?? join(scratch, cacheName) });
  const path = join(scratch, `${example}-${cacheName}.json`);
  writeFileSync(path, JSON.stringify(recipe));
  return ['--config', path];
}

const trainWith = (flags = []) =>
  stemma('train', train, '--test', test, '--out', join(scratch, 'model.stemma'), '--json', ...flags);

try {
  const measured = measure(
    {
      'TF-IDF': trainWith(),
      MiniLM: trainWith(configured('minilm', 'first')),
      'MiniLM and TF-IDF': trainWith(configured('minilm-tfidf', 'second')),
      'MiniLM and TF-IDF, embeddings cached': trainWith(configured('minilm-tfidf', 'second')),
    },
    1,
  );
  printTable(
    `20 Newsgroups from raw files to test accuracy, one run${lasting ? ', with a lasting cache' : ''}`,
    Object.entries(measured).map(([Features, { seconds, megabytes, result }]) => ({
      Features,
      Accuracy: result.metrics.accuracy.toFixed(4),
      'Macro F1': result.metrics.macroF1.toFixed(4),
      Seconds: seconds.toFixed(1),
      MB: Math.round(megabytes),
    })),
  );
} finally {
  rmSync(scratch, { recursive: true });
}
