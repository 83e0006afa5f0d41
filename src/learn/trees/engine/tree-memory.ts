import {
  type Arrays,
  createWorkspace,
  type Kernel,
  type Layout,
  WORKSPACE_BYTES,
  type Workspace,
} from '../../../compute/kernel.js';
import type { TableShape } from './binned-table.js';

/** The memory of a tree kernel that several threads run. */
export interface MemoryPlan<Shared extends Layout, Own extends Layout> {
  readonly shared: Shared;
  /** The arrays of which each thread has its own. */
  readonly own: Own;
  readonly threads: number;
  /** The kernel's variables that are not pointers, by name. */
  readonly variables: object;
}

/** The variables of kernels/trees/table.ts that say how splits are scored and which are allowed. */
export interface SearchSettings {
  readonly sumCount: number;
  readonly entropy: boolean;
  readonly l2: number;
  readonly minLeaf: number;
  readonly minWeight: number;
  readonly categorySupport: number;
}

const CACHE_LINE_BYTES = 64;

/** The size of a cell of kernels/trees/cells.ts: 24 bytes and the sums, in whole vectors. */
export function cellBytesFor(sumCount: number): number {
  return 16 * Math.ceil((24 + 8 * sumCount) / 16);
}

/** The arrays that a thread needs to search for splits. */
export function searchLayout({ widestColumn }: TableShape, sumCount: number) {
  return {
    cells: [Uint8Array, (widestColumn + 2) * cellBytesFor(sumCount)],
    occupied: [Uint32Array, widestColumn + 1],
  } as const;
}

/** As many of the wanted threads as there is memory for. */
export function threadsThatFit({ shared, own, threads }: MemoryPlan<Layout, Layout>): number {
  const bytesOf = (layout: Layout): number =>
    Object.values(layout).reduce(
      (sum, [Type, length]) => sum + wholeLines(Type.BYTES_PER_ELEMENT * length),
      0,
    );
  const room = WORKSPACE_BYTES - bytesOf(shared) - CACHE_LINE_BYTES;
  return Math.max(Math.min(threads, Math.floor(room / bytesOf(own))), 1);
}

/**
 * Gives this thread an instance of a kernel, with each exported variable set to the plan's variable or array
 * of that name, and `thread` to its number. The first thread makes the memory, and others pass it in.
 */
export async function openTreeKernel<Exports, Shared extends Layout, Own extends Layout>(
  compiled: Kernel<Exports>,
  plan: MemoryPlan<Shared, Own>,
  sharedMemory?: WebAssembly.Memory,
): Promise<Workspace<Exports, Shared & Own>> {
  const ownLength = ([Type, length]: Layout[string]): number =>
    wholeLines(Type.BYTES_PER_ELEMENT * length) / Type.BYTES_PER_ELEMENT;
  const own = Object.entries(plan.own);
  const layout: Layout = {
    ...plan.shared,
    ...Object.fromEntries(own.map(([name, array]) => [name, [array[0], ownLength(array) * plan.threads]])),
    threadsSoFar: [Int32Array, 1],
  };
  const { kernel, memory, arrays: whole } = await createWorkspace(compiled, layout, sharedMemory);
  const thread = Atomics.add(whole.threadsSoFar as Int32Array, 0, 1);
  const arrays = { ...whole };
  for (const [name, array] of own)
    arrays[name] = whole[name].subarray(thread * ownLength(array)).subarray(0, array[1]);

  const variables: Record<string, number | boolean> = {
    ...plan.variables,
    thread,
    threadCount: plan.threads,
  };
  for (const [name, exported] of Object.entries(kernel as object)) {
    if (exported instanceof WebAssembly.Global)
      exported.value = Number(variables[name] ?? arrays[name].byteOffset);
  }
  return { kernel, memory, arrays: arrays as Arrays<Shared & Own> };
}

function wholeLines(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
}
