import { once } from 'node:events';
import type { Note, Progress, RunOptions } from '../compute/run.js';
import { formatCount, printable } from '../core/text-table.js';

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;

/** Where a command's words go: results to standard output, and all else to standard error. */
export class Terminal {
  readonly #said = new Set<string>();
  #drawnAt = performance.now();
  #barShown = false;

  constructor(private readonly quiet = false) {}

  /** The callbacks that let long work speak here. */
  get listeners(): Pick<RunOptions, 'onNote' | 'onProgress'> {
    const onProgress = (progress: Progress): void => this.#draw(progress);
    return {
      onNote: (note) => this.#say(note),
      onProgress: process.stderr.isTTY && !this.quiet ? onProgress : undefined,
    };
  }

  note(message: string): void {
    this.#say({ level: 'info', message });
  }

  warn(message: string): void {
    this.#say({ level: 'warning', message });
  }

  /** Prints lines of a result. Control characters in them are shown, not obeyed. */
  print(text: string): Promise<void> {
    return this.write(`${printable(text, 'line-ends')}\n`);
  }

  /** Prints a value as one line of JSON. */
  json(value: unknown): Promise<void> {
    return this.write(jsonLine(value));
  }

  /** Prints text as it is, and waits if the reader is behind. */
  async write(text: string): Promise<void> {
    this.#clearBar();
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  }

  #say({ level, message }: Note): void {
    if ((this.quiet && level === 'info') || this.#said.has(message)) return;
    this.#said.add(message);
    this.#clearBar();
    process.stderr.write(`${level === 'warning' ? 'warning: ' : ''}${printable(message, 'line-ends')}\n`);
  }

  #draw({ stage, done, total }: Progress): void {
    if (performance.now() - this.#drawnAt < REDRAW_MILLISECONDS) return;
    const filled = total ? Math.round(BAR_WIDTH * Math.min(done / total, 1)) : 0;
    const bar = total ? `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ` : '';
    process.stderr.write(
      `\r\x1b[K${printable(stage)} ${bar}${formatCount(done)}${total ? ` of ${formatCount(total)}` : ''}`,
    );
    [this.#drawnAt, this.#barShown] = [performance.now(), true];
  }

  #clearBar(): void {
    if (this.#barShown) process.stderr.write('\r\x1b[K');
    this.#barShown = false;
  }
}

/** JSON on one line. The control characters that JSON allows raw are escaped too, which leaves the value the same. */
export function jsonLine(value: unknown): string {
  return `${printable(JSON.stringify(value))}\n`;
}
