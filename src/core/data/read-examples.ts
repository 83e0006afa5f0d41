import type { DataProvenance } from '../provenance.js';
import type { Task } from '../tasks.js';
import { ExampleCollector, type Examples } from './examples.js';
import type { Block } from './featurize-job.js';
import { type FeaturizeRequest, featurizeSource } from './featurize-source.js';
import type { Reading } from './reading.js';
import { TableRow } from './row.js';
import type { Source } from './source.js';

/** All of a source, in memory. */
export interface ReadExamples<Input, T extends Task> {
  readonly examples: Examples<T>;
  readonly provenance: DataProvenance;
  /** An even sample of the inputs, of one to two batches' worth, if the featurizer wants a profile. */
  readonly specimens: readonly Input[];
}

/** The largest power of two that is at most `block + 1`: the step at which a block's inputs are sampled. */
function specimenStep(block: number): number {
  return 1 << (31 - Math.clz32(block + 1));
}

/** A cell is a slice of a large piece of its file, which it would keep in memory. A copy does not. */
function detached(input: unknown): unknown {
  return input instanceof TableRow ? new TableRow(input.header, structuredClone(input.cells)) : input;
}

/** Reads and featurizes a whole source. */
export async function readExamples<Input, T extends Task>(
  source: Source<Input>,
  request: FeaturizeRequest<Input> & { readonly task: T },
  reading: Reading,
): Promise<ReadExamples<Input, T>> {
  const collector = new ExampleCollector(request.task);
  const specimens = await readBlocks(source, request, reading, (block) => collector.add(block));
  const examples = collector.finish();
  return { examples, provenance: provenanceOf(source, reading, examples.weights.length), specimens };
}

/** Hands each featurized block of a source to `take`. Returns the specimens of {@link ReadExamples}. */
export async function readBlocks<Input>(
  source: Source<Input>,
  request: FeaturizeRequest<Input>,
  reading: Reading,
  take: (block: Block) => void,
): Promise<Input[]> {
  const { featurizer } = request;
  const keepEvery =
    request.unknownNames === 'add' && (featurizer.profile || featurizer.settle) ? specimenStep : undefined;
  let specimens: Input[] = [];
  let blocks = 0;
  for await (const block of featurizeSource(source, { ...request, keepEvery }, reading)) {
    take(block);
    // When the step doubles, what was kept at the old step is thinned to match.
    if (specimenStep(blocks) === ++blocks) specimens = specimens.filter((_, position) => position % 2 === 0);
    for (const { input } of block.kept) specimens.push(detached(input) as Input);
  }
  return specimens;
}

/** Ends a reading, and records what was read. */
export function provenanceOf(source: Source, reading: Reading, examples: number): DataProvenance {
  const { sha256, skipped } = reading.finish();
  return { source: source.toJSON(), sha256, examples, skipped, selections: [] };
}
