// All of 20 Newsgroups by the recipes in examples/embeddings. The encoder reads 128 tokens of each post,
// once: the second recipe finds the embeddings in the cache. BENCH_POSTS=5 takes 5 posts of each group.
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BertFeaturizer } from '../../dist/node/index.js';
import { MINILM, readJson } from '../../test/support/encoders.js';
import { newsgroups, projectRoot } from '../../test/support/shared-data.js';
import { measure, printTable, stemma } from '../measure.js';
import { cacheFolder } from '../peers.js';

const postsPerGroup = Number(process.env.BENCH_POSTS ?? 0);
const scratch = mkdtempSync(join(cacheFolder, 'embeddings-'));

function sampleOf(folder) {
  const sample = join(scratch, basename(folder));
  for (const group of readdirSync(folder)) {
    for (const post of readdirSync(join(folder, group)).slice(0, postsPerGroup))
      cpSync(join(folder, group, post), join(sample, group, post));
  }
  return sample;
}

function configured(example) {
  const recipe = readJson(join(projectRoot, 'examples/embeddings', `${example}.json`));
  const bert = recipe.featurizer.parts?.[0] ?? recipe.featurizer;
  Object.assign(bert, { preprocessors: ['news'], maxLength: 128, cache: join(scratch, 'cache') });
  const path = join(scratch, `${example}.json`);
  writeFileSync(path, JSON.stringify(recipe));
  return ['--config', path];
}

try {
  const [train, test] = Object.values(newsgroups()).map((all) => (postsPerGroup ? sampleOf(all) : all));
  const trainWith = (flags = []) =>
    stemma('train', train, '--test', test, '--out', join(scratch, 'model.stemma'), '--json', ...flags);
  // The download is not part of the time.
  await new BertFeaturizer({ model: MINILM }).tokenIds('');
  const measured = measure(
    {
      'TF-IDF': trainWith(),
      MiniLM: trainWith(configured('minilm')),
      'MiniLM and TF-IDF, embeddings cached': trainWith(configured('minilm-tfidf')),
    },
    1,
  );
  printTable(
    `20 Newsgroups from raw files to test accuracy, one run${postsPerGroup ? `, ${postsPerGroup} posts a group` : ''}`,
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
