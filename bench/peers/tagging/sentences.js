import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** The sentences of a gzipped CoNLL file, each as its columns. */
export function readSentences(path) {
  const blocks = gunzipSync(readFileSync(path)).toString('latin1').trim().split('\n\n');
  return blocks.map((block) => {
    const rows = block.split('\n').map((line) => line.split(' '));
    return rows[0].map((_, column) => rows.map((row) => row[column]));
  });
}
