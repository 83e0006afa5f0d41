import type { SentError } from '../errors/sent-error.js';

/** A job's setup on its way to a worker. */
export interface SentSetup {
  readonly data: Record<string, unknown>;
  /** The JSON form of each component, or array of components. */
  readonly components: Record<string, unknown>;
}

/** What the main thread asks of a worker. The worker answers `start` and `step`, in order. */
export type WorkerRequest =
  | { readonly action: 'start'; readonly job: string; readonly setup: SentSetup }
  | { readonly action: 'step'; readonly input: unknown }
  | { readonly action: 'finish' };

/** A worker's answer. */
export type WorkerReply = { readonly output: unknown } | { readonly error: SentError };

/** The main thread's end of a worker. */
export interface WorkerLink {
  send(request: WorkerRequest): void;
  listen(onReply: (reply: WorkerReply) => void, onFailure: (error: unknown) => void): void;
  /** Whether the worker should keep the process from exiting. */
  keepAlive(wanted: boolean): void;
  stop(): void;
}

/** What this folder needs to know of a component. */
interface Rebuildable {
  readonly builtIn: boolean;
  toJSON(): unknown;
}

function isRebuildable(value: unknown): value is Rebuildable {
  return typeof value === 'object' && value !== null && 'builtIn' in value && 'toJSON' in value;
}

/** Prepares a setup for this process's workers. Returns nothing if it holds a user's component, whose code they lack. */
export function packSetup(setup: object): SentSetup | undefined {
  const isOwn = (item: unknown): boolean => isRebuildable(item) && !item.builtIn;
  const holdsOwn = Object.values(setup).some((value) =>
    Array.isArray(value) ? value.some(isOwn) : isOwn(value),
  );
  return holdsOwn ? undefined : packAnySetup(setup);
}

/** Prepares a setup for workers that may have plug-ins. */
export function packAnySetup(setup: object): SentSetup {
  const packed: SentSetup = { data: {}, components: {} };
  for (const [name, value] of Object.entries(setup)) {
    const items: unknown[] = Array.isArray(value) ? value : [value];
    if (items.length > 0 && items.every(isRebuildable)) {
      packed.components[name] = Array.isArray(value) ? items.map((item) => item.toJSON()) : items[0].toJSON();
    } else {
      packed.data[name] = value;
    }
  }
  return packed;
}
