import { type ErrorCode, messageOf, type Place, StemmaError } from './stemma-error.js';

/** An error as plain data, to cross to another thread or process. */
export interface SentError {
  readonly code?: ErrorCode;
  readonly detail: string;
  readonly place?: Place;
  readonly stack?: string;
}

/** Turns anything thrown into plain data. */
export function packError(error: unknown): SentError {
  if (error instanceof StemmaError) return { code: error.code, detail: error.detail, place: error.place };
  return { detail: messageOf(error), stack: error instanceof Error ? error.stack : undefined };
}

/** The inverse of {@link packError}. */
export function unpackError({ code, detail, place, stack }: SentError): Error {
  return code
    ? new StemmaError(code, detail, { place })
    : Object.assign(new Error(detail), stack && { stack });
}
