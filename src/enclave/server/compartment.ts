import { readFileSync } from 'node:fs';
import { StemmaError } from '../../errors/stemma-error.js';
import { type Limits, MEBIBYTE } from '../limits.js';
import { forkRole } from '../processes/fork-role.js';
import type { Letter } from '../protocol/letters.js';

/** Where one client's objects live and its calls run. */
export interface Compartment {
  /** The bytes that it has been sent and has not yet taken. */
  readonly backlog: number;
  send(letter: Letter): void;
  /** Ends its work and forgets its objects. */
  stop(): void;
}

/** How a compartment is heard from. */
export interface CompartmentListener {
  onLetter(letter: Letter): void;
  /** It has ended, perhaps because it was stopped. */
  onEnd(error: StemmaError): void;
}

/** Starts a compartment. */
export type CompartmentStarter = (limits: Limits, listener: CompartmentListener) => Compartment;

const WATCH_MILLISECONDS = 100;

/** Roughly what even an empty letter costs while it waits in the pipe. */
const LETTER_OVERHEAD_BYTES = 1024;

/**
 * A compartment in a process of its own. Whatever a client's data or recipe does there, such as exhausting
 * memory or never yielding, the enclave goes on answering and no other client's objects are within reach.
 */
export const startProcessCompartment: CompartmentStarter = (limits, { onLetter, onEnd }) => {
  const { memoryMegabytes } = limits;
  const child = forkRole({ role: 'compartment', limits }, [`--max-old-space-size=${memoryMegabytes}`]);
  let backlog = 0;

  const stop = (): void => {
    clearInterval(watch);
    child.kill('SIGKILL');
  };
  const end = (code: 'LIMIT' | 'IO', what: string): void => {
    stop();
    onEnd(
      new StemmaError(code, `This client's process in the enclave ${what}. Its uploads and models are gone.`),
    );
  };
  // The flag bounds only the heap, and most of training's memory is outside it.
  const watch = setInterval(() => {
    if (residentBytes(child.pid) > memoryMegabytes * MEBIBYTE)
      end('LIMIT', `passed the limit of ${memoryMegabytes} MiB of memory, and was stopped`);
  }, WATCH_MILLISECONDS);

  child.on('message', (letter) => onLetter(letter as Letter));
  child.on('error', () => end('IO', 'could not be started or reached'));
  child.on('exit', () => end('IO', 'ended unexpectedly, perhaps for lack of memory'));
  return {
    get backlog() {
      return backlog;
    },
    send(letter) {
      const bytes = (letter.body?.length ?? 0) + LETTER_OVERHEAD_BYTES;
      backlog += bytes;
      child.send?.(letter, () => {
        backlog -= bytes;
      });
    },
    stop,
  };
};

/** The memory that a process occupies. Only Linux tells, and elsewhere it is 0. */
function residentBytes(pid: number | undefined): number {
  try {
    return 1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'latin1'))?.[1] ?? 0);
  } catch {
    return 0;
  }
}
