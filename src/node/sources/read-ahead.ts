import { runJob } from '../../compute/parallel.js';
import type { Reading } from '../../core/data/reading.js';
import type { Sample } from '../../core/data/source.js';
import { type Files, samplesOf } from './documents.js';
import { documentsJob } from './documents-job.js';

const MOST_PARTS_AHEAD = 4;

/** About how much text may wait to be used. Where files are large, fewer parts are read ahead. */
const CHARACTERS_AHEAD = 1 << 23;

/** Yields the samples of each part. Where there are many, a worker reads them while the caller uses those before. */
export async function* readAhead(
  parts: AsyncIterable<Files>,
  reading: Reading,
  encoding: string | undefined,
): AsyncGenerator<Sample<string>[]> {
  const drawn: Files[] = [];
  async function* inputs(): AsyncGenerator<Files> {
    for await (const files of parts) {
      drawn.push(files);
      yield files;
    }
  }
  let ahead = 1;
  const setup = { encoding, skipBadRows: reading.skipBadRows };
  const run = reading.run.quiet(Math.min(reading.run.threads, 2));
  const sharing = { queue: MOST_PARTS_AHEAD, handOver: true, window: () => ahead };
  for await (const { texts, summary, notes } of runJob(documentsJob, setup, inputs(), run, sharing)) {
    const characters = texts.reduce((sum, text) => sum + (text?.length ?? 0), 1);
    ahead = Math.min(Math.ceil(CHARACTERS_AHEAD / characters), 2 * ahead, MOST_PARTS_AHEAD);
    reading.include(summary, notes);
    yield samplesOf(drawn.shift() as Files, texts);
  }
}
