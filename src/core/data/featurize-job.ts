import type { Job } from '../../compute/job.js';
import type { Note, Run } from '../../compute/run.js';
import { locate, type Place, quote, StemmaError } from '../../errors/stemma-error.js';
import { writeRows } from '../features/feature-space.js';
import type { Featurizer } from '../features/featurizer.js';
import { NameTable, type PackedNames } from '../features/name-table.js';
import { RowWriter } from '../features/row-writer.js';
import { namesFrom } from '../features/select-names.js';
import { WordEngine } from '../features/word-engine.js';
import type { Output, Task } from '../tasks.js';
import { readOutput } from './read-output.js';
import { Reading, type ReadingSummary } from './reading.js';
import { TableRow } from './row.js';
import type { Metadata, Part, Sample, Source } from './source.js';
import type { SparseRows } from './sparse-rows.js';

/** What every thread needs to featurize. */
export interface FeaturizeSetup {
  readonly task: Task;
  readonly featurizer: Featurizer;
  /** Present if threads read its parts themselves. */
  readonly source?: Source;
  /** The features to keep. Without it, all are kept. */
  readonly known?: PackedNames;
  readonly skipBadRows: boolean;
  /** Whether an example without an output is a bad row. */
  readonly needsOutputs: boolean;
  /** Set for prediction, which a bad target or weight must not stop. */
  readonly inputsOnly?: boolean;
}

/** Samples that have been read already. A copy of a `TableRow` loses its class, so `tableRows` marks them. */
interface Batch {
  readonly samples: readonly Sample[];
  readonly tableRows: readonly boolean[];
}

/** One batch of work. */
export type FeaturizeInput = (Batch | { readonly part: Part }) & {
  /** If set, the block also returns every so-manieth input. */
  readonly keepEvery?: number;
};

/** A batch of examples, featurized. */
export interface Block {
  readonly rows: SparseRows;
  /** In tagging, the number of rows of each example. */
  readonly lengths: number[];
  readonly outputs: (Output<Task> | undefined)[];
  readonly weights: number[];
  readonly metadata: (Metadata | undefined)[];
  /** The inputs that were asked for, with their places. */
  readonly kept: { input: unknown; readonly isTableRow: boolean; readonly place?: Place }[];
  readonly summary: ReadingSummary;
  readonly notes: Note[];
  /** From a worker that numbers features itself: who it is, and the names that it had not sent before. */
  readonly newNames?: { readonly worker: number; readonly names: PackedNames };
}

/** Featurizes batches on worker threads, each of which keeps its own table of names. */
export const featurizeJob: Job<FeaturizeSetup, FeaturizeInput, Block> = {
  name: 'featurize',
  async start(setup, run) {
    const table = new NameTable(setup.known);
    const writer = await writerFor(setup, table);
    const worker = Math.random();
    return async (input) => {
      const sent = table.size;
      const block = await featurizeBlock(setup, writer, 'samples' in input ? withRows(input) : input, run);
      return setup.known ? block : { ...block, newNames: { worker, names: namesFrom(table, sent) } };
    };
  },
  transfer: ({ rows }) => [rows.offsets.buffer, rows.indices.buffer, rows.values.buffer] as ArrayBuffer[],
};

/** One thread's writer. The featurizers that are worth sharing are those of text. */
export async function writerFor({ featurizer, known }: FeaturizeSetup, table: NameTable): Promise<RowWriter> {
  const words = featurizer.worthSharing ? await WordEngine.create() : undefined;
  return new RowWriter(table, known ? 'drop' : 'add', words);
}

function withRows(batch: Batch): Batch {
  const samples = batch.samples.map((sample, position) =>
    batch.tableRows[position] ? { ...sample, input: restoreRow(sample.input) } : sample,
  );
  return { ...batch, samples };
}

/** A row that has crossed between threads, with its class again. */
export function restoreRow(copy: unknown): TableRow {
  return new TableRow((copy as TableRow).header, (copy as TableRow).cells);
}

/** Reads one batch if need be, and featurizes it. */
export async function featurizeBlock(
  setup: FeaturizeSetup,
  writer: RowWriter,
  input: FeaturizeInput,
  run: Run,
): Promise<Block> {
  const notes: Note[] = [];
  const onNote = (note: Note): void => void notes.push(note);
  const reading = new Reading({ skipBadRows: setup.skipBadRows, signal: run.signal, onNote });
  const samples =
    'samples' in input ? input.samples : ((await setup.source?.readPart?.(input.part, reading)) ?? []);
  const examples: Examples = { lengths: [], outputs: [], weights: [], metadata: [], kept: [] };
  const release = await setup.featurizer.prepare?.(
    samples.map((sample) => sample.input),
    run,
  );
  try {
    for (const sample of samples) {
      const rowCount = writer.rowCount;
      try {
        addExample(setup, writer, setup.inputsOnly ? { input: sample.input } : sample, examples, reading);
      } catch (error) {
        writer.truncate(rowCount);
        requireColumns(setup, sample);
        reading.reject(locate(error, sample.place));
        continue;
      }
      if (input.keepEvery && (examples.outputs.length - 1) % input.keepEvery === 0) {
        examples.kept.push({
          input: sample.input,
          isTableRow: sample.input instanceof TableRow,
          place: sample.place,
        });
      }
    }
  } finally {
    release?.();
  }
  return { ...examples, rows: writer.take(), summary: reading.summary(), notes };
}

function requireColumns(
  { featurizer, needsOutputs }: FeaturizeSetup,
  { input, output, place }: Sample,
): void {
  try {
    featurizer.requireColumns?.(input, needsOutputs && output === undefined);
  } catch (error) {
    throw locate(error, { file: place?.file });
  }
}

const MISSING_TAGS =
  'The tags are missing. Give "tags" beside "tokens", or "spans" beside "text" (an empty list if there are none), ' +
  'or a CoNLL file with a word and its tag on each line.';

type Examples = Pick<Block, 'lengths' | 'outputs' | 'weights' | 'metadata' | 'kept'>;

function addExample(
  setup: FeaturizeSetup,
  writer: RowWriter,
  sample: Sample,
  examples: Examples,
  reading: Reading,
): void {
  const { featurizer, task } = setup;
  const found = setup.inputsOnly ? undefined : featurizer.annotate?.(sample);
  const raw = found?.output ?? sample.output ?? undefined;
  const weight = found?.weight ?? sample.weight ?? 1;
  if (raw === undefined && setup.needsOutputs) {
    throw new StemmaError(
      'BAD_DATA',
      task === 'tag'
        ? MISSING_TAGS
        : 'The target is missing. Fill it in, or skip bad rows (--skip-bad-rows).',
      {
        place: found?.outputColumn === undefined ? undefined : { column: found.outputColumn },
      },
    );
  }
  if (!(Number.isFinite(weight) && weight >= 0)) {
    throw new StemmaError('BAD_DATA', `The weight ${quote(weight)} is not a number of at least 0.`);
  }
  const output = raw === undefined ? undefined : readOutput(task, raw);

  const firstRow = writer.rowCount;
  writeRows(featurizer, sample.input, writer);
  if (task === 'tag') {
    const [tokens, tags] = [writer.rowCount - firstRow, (output as string[] | undefined)?.length];
    if (tags !== undefined && tags !== tokens) {
      throw new StemmaError(
        'BAD_DATA',
        `The sequence has ${tokens} tokens and ${tags} tags. Give each token one tag.`,
      );
    }
    examples.lengths.push(tokens);
  }
  for (const warning of found?.warnings ?? sample.warnings ?? []) reading.warn(warning, sample.place);
  examples.outputs.push(output);
  examples.weights.push(weight);
  examples.metadata.push(found?.metadata ?? sample.metadata);
}
