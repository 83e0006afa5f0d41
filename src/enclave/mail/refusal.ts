import { type ErrorCode, StemmaError } from '../../errors/stemma-error.js';

const LOST = 'The connection is closed.';

/**
 * Why mail is turned away, as an HTTP status. A status is not authenticated, so it can only ever make a call
 * fail, and the words are the client's own.
 */
const REFUSALS = {
  malformed: [400, 'UNTRUSTED', `Mail arrived in a form that cannot be read. ${LOST}`],
  unlisted: [403, 'UNTRUSTED', "The enclave does not admit this client's key."],
  misdirected: [404, 'IO', 'This is not the address of a host for this version of Stemma. Check the URL.'],
  outOfOrder: [409, 'UNTRUSTED', `Mail was replayed, reordered or dropped on the way. ${LOST}`],
  expired: [
    410,
    'IO',
    'The enclave does not know this connection: it was idle too long, or the enclave was restarted. Connect again.',
  ],
  oversized: [413, 'LIMIT', `Mail was larger, or more of it was waiting, than the enclave allows. ${LOST}`],
  altered: [422, 'UNTRUSTED', `Mail was altered on the way, or sealed by someone else. ${LOST}`],
  crowded: [429, 'LIMIT', 'This client has as many connections as the enclave allows. Close one.'],
  failed: [500, 'IO', 'The host or the enclave failed to handle the mail.'],
  enclaveDown: [
    502,
    'IO',
    'The host cannot reach the enclave, which may have stopped. If so, all that it held is gone.',
  ],
  busy: [503, 'IO', 'The host or the enclave is too busy to take mail. Try again later.'],
} as const satisfies Record<string, readonly [number, ErrorCode, string]>;

type Reason = keyof typeof REFUSALS;

/** Mail that is not accepted. Thrown in a server, it becomes a status, and in the client the same error again. */
export class Refusal extends StemmaError {
  readonly status: number;

  constructor(readonly reason: Reason) {
    const [status, code, message] = REFUSALS[reason];
    super(code, message);
    this.status = status;
  }

  /** The error for any status but 200. */
  static of(status: number): StemmaError {
    const reason = (Object.keys(REFUSALS) as Reason[]).find((name) => REFUSALS[name][0] === status);
    return reason
      ? new Refusal(reason)
      : new StemmaError('IO', `The host answered with HTTP status ${status}.`);
  }
}
