import type { Progress } from '../../compute/run.js';
import { packError } from '../../errors/sent-error.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { type Limits, MEBIBYTE, MOST_LETTER_BYTES } from '../limits.js';
import { encode } from '../protocol/codec.js';
import type { Letter } from '../protocol/letters.js';
import { readRequest } from '../protocol/read-request.js';
import { type CallContext, type Handlers, handlersOver } from './handlers.js';
import { ObjectTable } from './objects.js';

const PROGRESS_MILLISECONDS = 50;

/** Holds one client's objects, and carries out that client's calls side by side. */
export class Executor {
  readonly #handlers: Handlers;
  readonly #running = new Map<number, AbortController>();

  constructor(
    limits: Limits,
    private readonly send: (letter: Letter) => void,
  ) {
    this.#handlers = handlersOver(new ObjectTable(limits));
  }

  /** Takes a call or its cancellation. A call starts before this returns, so appends keep their order. */
  receive({ kind, call, body = new Uint8Array(0) }: Letter): void {
    if (kind === 'cancel') this.#running.get(call)?.abort();
    else void this.#execute(call, body);
  }

  stop(): void {
    for (const controller of this.#running.values()) controller.abort();
  }

  async #execute(call: number, body: Uint8Array): Promise<void> {
    const controller = new AbortController();
    const say = (kind: Letter['kind'], value: unknown): void =>
      this.send({ kind, call, body: bodyOf(value) });
    const run: CallContext['run'] = {
      signal: controller.signal,
      onProgress: thinned((progress) => say('progress', progress)),
      onNote: (note) => say('note', note),
    };
    this.#running.set(call, controller);
    try {
      const { name, request } = readRequest(body);
      say('result', await this.#handlers[name](request as never, { run, requestBytes: body.length }));
    } catch (error) {
      const { stack, detail, ...sent } = packError(error);
      say('error', { ...sent, detail: detail.slice(0, MEBIBYTE) });
    } finally {
      this.#running.delete(call);
    }
  }
}

function bodyOf(value: unknown): Uint8Array {
  const body = encode(value);
  if (body.length <= MOST_LETTER_BYTES) return body;
  throw new StemmaError(
    'LIMIT',
    `A response can take ${MOST_LETTER_BYTES / MEBIBYTE} MiB. Ask for less at a time.`,
  );
}

/** Passes on the start and end of each stage, and in between no more than a person could follow. */
function thinned(report: (progress: Progress) => void): (progress: Progress) => void {
  let last = { stage: '', at: 0 };
  return (progress) => {
    const { stage, done, total } = progress;
    const at = performance.now();
    if (stage === last.stage && done !== total && at - last.at < PROGRESS_MILLISECONDS) return;
    last = { stage, at };
    report(progress);
  };
}
