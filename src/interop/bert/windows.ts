/** A stretch of a sequence's pieces that is encoded as one input. Ends are exclusive. */
export interface Window {
  readonly start: number;
  readonly end: number;
  /** The pieces whose vectors are taken from this window. The rest are there as context. */
  readonly keepStart: number;
  readonly keepEnd: number;
}

/**
 * Covers `length` pieces with overlapping windows of at most `room`. Each piece is kept from exactly one, in
 * which it has a quarter of `room` as context on each side, as far as the sequence reaches.
 */
export function windowsOver(length: number, room: number): Window[] {
  const context = room >> 2;
  const windows: Window[] = [];
  for (let keepStart = 0; keepStart < length; ) {
    const end = Math.min(Math.max(keepStart - context, 0) + room, length);
    const keepEnd = end === length ? end : end - context;
    windows.push({ start: Math.max(end - room, 0), end, keepStart, keepEnd });
    keepStart = keepEnd;
  }
  return windows;
}
