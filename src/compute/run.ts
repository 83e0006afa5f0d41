import { platform } from '#platform';
import { quote, StemmaError } from '../errors/stemma-error.js';

/** How far a piece of long work has come. */
export interface Progress {
  /** What is being done, such as `reading` or `training`. */
  readonly stage: string;
  readonly done: number;
  /** Absent when the amount of work is not known beforehand. */
  readonly total?: number;
}

/** Something that the user should know: a choice that was made for them, or a likely mistake. */
export interface Note {
  readonly level: 'info' | 'warning';
  readonly message: string;
}

/** Options that all long work takes. None of them changes its result. */
export interface RunOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  readonly onNote?: ((note: Note) => void) | undefined;
  /** How many threads to use, counting the calling one. By default one per core, up to 8. */
  readonly threads?: number;
}

const MOST_THREADS = 256;

/** The longest that work should hold the event loop. */
const TURN_MILLISECONDS = 10;

/** The running side of {@link RunOptions}: what long work calls to report, warn and let other things happen. */
export class Run implements RunOptions {
  readonly signal: AbortSignal | undefined;
  readonly onProgress: RunOptions['onProgress'];
  readonly onNote: RunOptions['onNote'];
  readonly threads: number;
  #turnStarted = performance.now();

  /** @internal */
  constructor({ signal, onProgress, onNote, threads = platform.threads }: RunOptions = {}) {
    if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
      throw new StemmaError(
        'BAD_OPTION',
        `threads must be a whole number from 1 to ${MOST_THREADS}, not ${quote(threads)}.`,
      );
    }
    this.signal = signal;
    this.onProgress = onProgress;
    this.onNote = onNote;
    this.threads = threads;
  }

  /** @internal The same run without progress or notes, for a step that the user need not hear about. */
  quiet(threads = this.threads): Run {
    return new Run({ signal: this.signal, threads });
  }

  progress(stage: string, done: number, total?: number): void {
    this.onProgress?.({ stage, done, total });
  }

  note(message: string): void {
    this.onNote?.({ level: 'info', message });
  }

  warn(message: string): void {
    this.onNote?.({ level: 'warning', message });
  }

  /** Await this between slices of work. It gives the event loop a turn if one is due, and throws if aborted. */
  async pause(): Promise<void> {
    if (performance.now() - this.#turnStarted >= TURN_MILLISECONDS) {
      await platform.nextTurn();
      this.#turnStarted = performance.now();
    }
    this.signal?.throwIfAborted();
  }
}
