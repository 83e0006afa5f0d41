import { joinBytes } from '../bytes.js';
import { type Decoder, legacyDecoder } from './legacy.js';
import { surprise } from './surprise.js';
import { WRITING_SYSTEMS } from './writing-systems.js';

/** The code page of Western Europe and the Americas, which includes Latin-1. */
export const WESTERN = 'windows-1252';

/** What some bytes were most likely written in. */
export interface CodePageGuess {
  readonly encoding: string;
  /** The next best code page that reads them differently, if it is nearly as likely. */
  readonly rival?: string;
}

const SAMPLE_BYTES = 1024;
const LONGEST_WORD = 200;

/** A reading that is this many nats behind, about 400 times less likely, is no rival. */
const DECISIVE = 6;

const LEAST_AGREEMENT = 0.9;

const decoders = new Map<string, Decoder>();

/**
 * Guesses the encoding of bytes that are not Unicode, by which code page makes the likeliest words of them.
 * Only words beyond ASCII count, and each once: a table is mostly figures, and repeats its few names.
 *
 * @param expected The code page of neighbouring files, which then takes strong evidence to overrule.
 */
export function guessCodePage(bytes: Uint8Array, expected?: string): CodePageGuess {
  const sample = unusualWords(bytes, SAMPLE_BYTES);
  const readings: { encoding: string; text: string; cost: number }[] = [];
  let least = Number.POSITIVE_INFINITY;
  for (const system of WRITING_SYSTEMS) {
    for (const [encoding, usualRarity] of Object.entries(system.codePages)) {
      const rarity = encoding === expected ? -DECISIVE : usualRarity;
      const text = decoderOf(encoding)(sample, true);
      const cost = rarity + surprise(text, system, least + DECISIVE - rarity);
      readings.push({ encoding, text, cost });
      least = Math.min(least, cost);
    }
  }
  const [best, ...others] = readings.sort((a, b) => a.cost - b.cost);
  const rival = others.find(({ text, cost }) => cost < least + DECISIVE && text !== best.text);
  return { encoding: best.encoding, rival: rival?.encoding };
}

/**
 * The code page of each of some neighbouring files, if nearly all of them have the one that their words together
 * point to. Alone, one in seven short Polish or Turkish texts passes for Western.
 */
export function sharedCodePages(files: readonly Uint8Array[]): string[] | undefined {
  const share = SAMPLE_BYTES / files.length;
  const { encoding: shared, rival } = guessCodePage(
    joinBytes(files.map((bytes) => unusualWords(bytes, share))),
  );
  if (rival) return undefined;
  const own = files.map((bytes) => guessCodePage(bytes, shared).encoding);
  return own.filter((encoding) => encoding === shared).length >= LEAST_AGREEMENT * files.length
    ? own
    : undefined;
}

/** Making a decoder costs more than decoding a sample, and a folder can need a guess for each file. */
function decoderOf(encoding: string): Decoder {
  if (!decoders.has(encoding)) decoders.set(encoding, legacyDecoder(encoding));
  return decoders.get(encoding) as Decoder;
}

/** The first distinct words that hold a byte beyond ASCII, up to about `most` bytes, each with a space after it. */
function unusualWords(bytes: Uint8Array, most: number): Uint8Array {
  // No code page uses a byte below the digits for half of a character.
  const inWord = (at: number): boolean => bytes[at] >= 0x30;
  const words = new Map<string, Uint8Array>();
  let size = 0;
  for (let at = 0; at < bytes.length && size < most; at++) {
    if (bytes[at] < 0x80) continue;
    const start = at - Number(inWord(at - 1)) - Number(inWord(at - 1) && inWord(at - 2));
    while (inWord(at)) at++;
    const word = bytes.subarray(start, Math.min(at, start + LONGEST_WORD));
    const key = String.fromCharCode(...word);
    if (!words.has(key)) size += word.length;
    words.set(key, word);
  }
  return joinBytes([...words.values()].flatMap((word) => [word, Uint8Array.of(0x20)]));
}
