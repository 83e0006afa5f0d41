import type { Run } from '../../compute/run.js';
import { withRoom } from '../../compute/typed-arrays.js';
import type { Examples } from '../../core/data/examples.js';
import type { Block } from '../../core/data/featurize-job.js';
import { alignOutputs, OutputCollector } from '../../core/data/output-collector.js';
import { joinBytes } from '../../formats/bytes.js';
import type { LinearTask } from '../../learn/linear/linear-predictor.js';
import { type Random, range } from '../../math/random.js';

/** Where featurized examples wait between epochs. */
export interface ChunkStore {
  add(bytes: Uint8Array): void;
  /** The bytes that were added at a position, aligned to eight. They hold until the next call. */
  get(position: number): Uint8Array;
}

/** A store for data that fits in memory. */
export function memoryStore(): ChunkStore {
  const chunks: Uint8Array[] = [];
  return { add: (bytes) => void chunks.push(bytes), get: (position) => chunks[position] };
}

/** Sizes count 1 for each feature value, and this much for each example. Changing any of them changes models. */
const EXAMPLE_SIZE = 32;
const CHUNK_SIZE = 1 << 12;
const WINDOW_SIZE = 1 << 21;

interface Chunk {
  readonly examples: number;
  readonly entries: number;
  /** Values take four bytes each where that loses nothing, as for counts. */
  readonly Values: Float32ArrayConstructor | Float64ArrayConstructor;
}

/** What follows a chunk's values and feature ids, as JSON. */
type Trailer = Pick<Block, 'outputs' | 'weights'> & { readonly ends: number[] };

/**
 * Examples in small chunks, which come back a window at a time. A window is a random choice of chunks, so even
 * data that is sorted by label is learned nearly as if it had been shuffled whole (Xu et al. 2022).
 */
export class ChunkedExamples {
  readonly #chunks: Chunk[] = [];
  /** It is told each label once, and so knows their order. */
  readonly #outputs: OutputCollector<LinearTask>;
  readonly #labels = new Set<unknown>();
  #indices = new Int32Array(0);
  #values = new Float64Array(0);
  size = 0;

  constructor(
    private readonly task: LinearTask,
    private readonly store: ChunkStore,
  ) {
    this.#outputs = new OutputCollector(task);
  }

  /** The labels in their stated order, or the regression targets. */
  get outputNames(): readonly string[] {
    return this.#outputs.finish().names;
  }

  add(block: Block): void {
    const { offsets } = block.rows;
    for (let first = 0, end = 1; end < offsets.length; end++) {
      const size = offsets[end] - offsets[first] + EXAMPLE_SIZE * (end - first);
      if (size < CHUNK_SIZE && end < offsets.length - 1) continue;
      this.#addChunk(block, first, end);
      first = end;
    }
    if (this.task === 'regress' && this.size === 0) this.#outputs.add(block.outputs[0]);
    for (const label of this.task === 'regress' ? [] : (block.outputs.flat() as string[])) {
      if (!this.#labels.has(label)) this.#outputs.add(this.task === 'classify' ? label : [label]);
      this.#labels.add(label);
    }
    this.size += block.outputs.length;
  }

  /** The chunks of each window of one epoch. Windows are of about equal size, and there is at least one. */
  windows(random: Random): Int32Array[] {
    const total = this.#chunks.reduce((sum, chunk) => sum + chunk.entries + EXAMPLE_SIZE * chunk.examples, 0);
    const order = random.shuffle(range(this.#chunks.length));
    const count = Math.max(Math.min(Math.ceil(total / WINDOW_SIZE), order.length), 1);
    const bound = (window: number): number => Math.floor((window * order.length) / count);
    return Array.from({ length: count }, (_, window) => order.slice(bound(window), bound(window + 1)).sort());
  }

  /** The examples of a window, with outputs laid out over `names`. The next call overwrites their rows. */
  read(window: Int32Array, names: readonly string[], run: Run): Examples<LinearTask> {
    const entries = window.reduce((sum, position) => sum + this.#chunks[position].entries, 0);
    this.#indices = withRoom(this.#indices, entries);
    this.#values = withRoom(this.#values, entries);
    const collector = new OutputCollector(this.task);
    const [offsets, weights]: number[][] = [[0], []];
    for (const position of window) {
      const start = offsets[offsets.length - 1];
      const trailer = this.#readChunk(position, start);
      trailer.ends.forEach((end, example) => {
        offsets.push(start + end);
        weights.push(trailer.weights[example]);
        collector.add(trailer.outputs[example]);
      });
    }
    const [indices, values] = [this.#indices.subarray(0, entries), this.#values.subarray(0, entries)];
    const found = collector.finish();
    // A window of multi-label data may have no label at all, and then there is nothing to align.
    const outputs =
      found.names.length === 0 && this.task === 'multi-label'
        ? { form: 'value' as const, names, values: new Float64Array(weights.length * names.length) }
        : alignOutputs(this.task, found, names, run.quiet());
    return {
      rows: { offsets: Int32Array.from(offsets), indices, values },
      outputs,
      weights: Float64Array.from(weights),
    };
  }

  #addChunk({ rows, outputs, weights }: Block, first: number, end: number): void {
    const [from, to] = [rows.offsets[first], rows.offsets[end]];
    const exact = rows.values.subarray(from, to);
    const Values = areFloat32(exact) ? Float32Array : Float64Array;
    const trailer: Trailer = {
      ends: Array.from(rows.offsets.subarray(first + 1, end + 1), (offset) => offset - from),
      outputs: outputs.slice(first, end),
      weights: weights.slice(first, end),
    };
    const arrays = [
      new Values(exact),
      rows.indices.subarray(from, to),
      new TextEncoder().encode(JSON.stringify(trailer)),
    ];
    this.store.add(
      joinBytes(arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength))),
    );
    this.#chunks.push({ examples: end - first, entries: to - from, Values });
  }

  #readChunk(position: number, start: number): Trailer {
    const { entries, Values } = this.#chunks[position];
    const bytes = this.store.get(position);
    const valueBytes = entries * Values.BYTES_PER_ELEMENT;
    this.#values.set(new Values(bytes.buffer as ArrayBuffer, bytes.byteOffset, entries), start);
    this.#indices.set(new Int32Array(bytes.buffer, bytes.byteOffset + valueBytes, entries), start);
    return JSON.parse(new TextDecoder().decode(bytes.subarray(valueBytes + 4 * entries)));
  }
}

function areFloat32(values: Float64Array): boolean {
  for (let entry = 0; entry < values.length; entry++)
    if (Math.fround(values[entry]) !== values[entry]) return false;
  return true;
}
