import { StemmaError } from '../errors/stemma-error.js';
import type { TypedArray, TypedArrayType } from './typed-arrays.js';

/** A compiled file of `kernels/`, as the build embeds it in `generated/`. */
export interface Kernel<Exports> {
  readonly base64: string;
  readonly sharedMemory: boolean;
  /** Never set: it carries the type of the exported functions. */
  readonly exports?: Exports;
}

/** The arrays that a kernel works on, each as its type and length. */
export type Layout = Readonly<Record<string, readonly [TypedArrayType, number]>>;

/** Views of a layout's arrays. An array's `byteOffset` is the pointer to pass to the kernel. */
export type Arrays<L extends Layout> = { readonly [Name in keyof L]: ArrayOf<L[Name][0]> };

type ArrayOf<Type> = Type extends { readonly prototype: infer Array extends TypedArray } ? Array : never;

/** A kernel's functions together with a memory of their own. */
export interface Workspace<Exports, L extends Layout> {
  readonly kernel: Exports;
  readonly arrays: Arrays<L>;
  readonly memory: WebAssembly.Memory;
}

const PAGE_BYTES = 1 << 16;
const MOST_PAGES = 1 << 16;
const SYSTEM_PAGE_BYTES = 1 << 12;
const CACHE_LINE_BYTES = 64;

/** The first page is left to the kernel's own constants. */
const FIRST_FREE_BYTE = PAGE_BYTES;

/** The most bytes that the arrays of one workspace can take. */
export const WORKSPACE_BYTES = MOST_PAGES * PAGE_BYTES - FIRST_FREE_BYTE;

const compiled = new WeakMap<object, Promise<WebAssembly.Module>>();

/**
 * Gives a kernel a new, zeroed memory that is just large enough for `layout`. The memory never grows,
 * so the views stay valid, and it is freed with the workspace. Every array starts on a cache line.
 *
 * @param memory For a shared-memory kernel: the memory of another thread's workspace with the same layout.
 */
export async function createWorkspace<Exports, const L extends Layout>(
  kernel: Kernel<Exports>,
  layout: L,
  memory?: WebAssembly.Memory,
): Promise<Workspace<Exports, L>> {
  let end = FIRST_FREE_BYTE;
  const placed = Object.entries(layout).map(([name, [Type, length]]) => {
    const start = end;
    end += Math.ceil((length * Type.BYTES_PER_ELEMENT) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    return { name, Type, length, start };
  });
  const pages = Math.ceil(end / PAGE_BYTES);
  if (pages > MOST_PAGES) {
    throw new StemmaError(
      'LIMIT',
      `Training needs ${(end / 2 ** 30).toFixed(1)} GiB of working memory, and WebAssembly allows 4 GiB. ` +
        'Use fewer features, for example by hashing them or by setting a minimum count.',
    );
  }
  memory ??= new WebAssembly.Memory({ initial: pages, maximum: pages, shared: kernel.sharedMemory });
  const { buffer } = memory;
  const instance = await WebAssembly.instantiate(await compile(kernel), { env: { memory } });
  const arrays = placed.map(({ name, Type, length, start }) => [name, new Type(buffer, start, length)]);
  return { kernel: instance.exports as Exports, arrays: Object.fromEntries(arrays), memory };
}

function compile(kernel: Kernel<unknown>): Promise<WebAssembly.Module> {
  let module = compiled.get(kernel);
  if (!module) {
    module = WebAssembly.compile(Uint8Array.from(atob(kernel.base64), (byte) => byte.charCodeAt(0)));
    compiled.set(kernel, module);
  }
  return module;
}

/**
 * Writes to each page of a new array that will be read before it is written. Otherwise the system maps every page
 * twice, first to shared zeros and then to its own memory, and interrupts the other threads in between.
 */
export function claimPages(array: TypedArray): void {
  const step = SYSTEM_PAGE_BYTES / array.BYTES_PER_ELEMENT;
  for (let index = 0; index < array.length; index += step) array[index] = 0;
}

/** A count rounded up to whole SIMD lanes of four floats. */
export function padded(count: number): number {
  return (count + 3) & ~3;
}
