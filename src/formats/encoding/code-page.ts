/** The code page of Western Europe and the Americas, which includes Latin-1. */
export const WESTERN = 'windows-1252';

/** Guesses the encoding of bytes that are not Unicode. */
export function guessCodePage(_bytes: Uint8Array): string | Promise<string> {
  return WESTERN;
}
