// Cuts a text into words, finds their feature ids in a cache, and counts them. The lengths of words, and whether
// one has been seen before, are coin tosses to a processor, so no loop here branches on them.
//
// Word w is the bytes of `text` from bounds[2w] up to bounds[2w + 1].
//
// A word's key is 16 bytes: the word padded with zeros to 14, then its length and context (u16).
// The cache is an array of sets, each one cache line: 3 keys, their 3 ids (i32), and the next key to replace (i32).

const LONGEST_KEY = 14;
const KEY_BYTES: usize = 16;
const SET_BYTES: usize = 64;
const IDS = 48;
const NEXT_TO_REPLACE = 60;

/** The id of a word that is not in the cache, where ids are kept less this. A word that is no feature has the id -1. */
const MISSING = -2;

let text: usize;
let bounds: usize;
let ids: usize;
let misses: usize;
let cache: usize;
let setShift: u64;

export function configure(
  textBytes: usize, wordBounds: usize, wordIds: usize, missedWords: usize, sets: usize, setBits: i32,
): void {
  text = textBytes;
  bounds = wordBounds;
  ids = wordIds;
  misses = missedWords;
  cache = sets;
  setShift = 64 - setBits;
}

/**
 * Finds the runs of ASCII letters, digits and bytes beyond ASCII. Returns their number, or -1 if one is longer than
 * `longest`. It overwrites 64 bytes after the text, and up to 8 bounds after the last.
 */
export function split(length: usize, longest: i32): i32 {
  memory.fill(text + length, 0, 64);
  let next = bounds;
  let before: u64 = 0;
  for (let block: usize = 0; block <= length; block += 64) {
    const at = text + block;
    const inWord = wordBits(at) | (wordBits(at + 16) << 16) | (wordBits(at + 32) << 32) | (wordBits(at + 48) << 48);
    let edges = inWord ^ ((inWord << 1) | before);
    before = inWord >> 63;
    const end = next + 4 * <usize>popcnt(edges);
    for (; next < end; next += 32) {
      for (let place: usize = 0; place < 32; place += 4) {
        store<u32>(next + place, block + <usize>ctz(edges));
        edges &= edges - 1;
      }
    }
    next = end;
  }
  let excess = 0;
  for (let word = bounds; word < next; word += 8) excess |= longest - (load<i32>(word, 4) - load<i32>(word));
  return excess < 0 ? -1 : <i32>((next - bounds) >> 3);
}

/** A bit for each of 16 bytes, set if it belongs to a word. */
@inline
function wordBits(at: usize): u64 {
  const bytes = v128.load(at);
  const letters = i8x16.le_u(i8x16.sub(v128.or(bytes, i8x16.splat(0x20)), i8x16.splat(0x61)), i8x16.splat(25));
  const digits = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(9));
  return <u64>i8x16.bitmask(v128.or(bytes, v128.or(letters, digits)));
}

/** Writes the id of each of `count` words. Copies the bounds of those that the cache lacks, and returns their number. */
export function recall(count: i32, context: i32, missedBounds: usize): i32 {
  for (let word = 0; word < count; word++) {
    const key = keyOf(word, context);
    const set = setOf(key);
    store<i32>(ids + 4 * word, (heldFor(key, set, 0) | heldFor(key, set, 1) | heldFor(key, set, 2)) + MISSING);
  }
  let missed = 0;
  for (let word = 0; word < count; word++) {
    store<i32>(misses + 4 * missed, word);
    missed += <i32>(load<i32>(ids + 4 * word) == MISSING);
  }
  for (let miss = 0; miss < missed; miss++) {
    store<u64>(missedBounds + 8 * miss, load<u64>(bounds + 8 * load<i32>(misses + 4 * miss)));
  }
  return missed;
}

/** Takes the ids of the words that `recall` missed, and puts those words in the cache. */
export function remember(missed: i32, context: i32, missedIds: usize): void {
  for (let miss = 0; miss < missed; miss++) {
    const word = load<i32>(misses + 4 * miss);
    const id = load<i32>(missedIds + 4 * miss);
    store<i32>(ids + 4 * word, id);
    const key = keyOf(word, context);
    const set = setOf(key);
    if (lengthOf(word) > LONGEST_KEY || heldFor(key, set, 0) | heldFor(key, set, 1) | heldFor(key, set, 2)) continue;
    const place = load<u32>(set, NEXT_TO_REPLACE);
    v128.store(set + place * KEY_BYTES, key);
    store<i32>(set + 4 * place, id - MISSING, IDS);
    store<u32>(set, (place + 1) % 3, NEXT_TO_REPLACE);
  }
}

/**
 * Reduces `count` ids to the distinct ones other than -1, in order of appearance, and writes how often each occurs
 * to `counts`. Returns their number. `totals` has an i32 for each id from -1 on, which is 0 before and after.
 */
export function tally(count: i32, totals: usize, counts: usize): i32 {
  let distinct = 0;
  store<i32>(totals, 1);
  for (let word = 0; word < count; word++) {
    const id = load<i32>(ids + 4 * word);
    const total = load<i32>(totals + 4 * (id + 1));
    store<i32>(totals + 4 * (id + 1), total + 1);
    store<i32>(ids + 4 * distinct, id);
    distinct += <i32>(total == 0);
  }
  store<i32>(totals, 0);
  for (let next = 0; next < distinct; next++) {
    const total = totals + 4 * (load<i32>(ids + 4 * next) + 1);
    store<i32>(counts + 4 * next, load<i32>(total));
    store<i32>(total, 0);
  }
  return distinct;
}

@inline
function lengthOf(word: i32): i32 {
  return load<i32>(bounds + 8 * word, 4) - load<i32>(bounds + 8 * word);
}

/** A word that is too long gets the length 15, which no key in the cache has. No key is all zeros, as an empty place is. */
@inline
function keyOf(word: i32, context: i32): v128 {
  const length = min(lengthOf(word), LONGEST_KEY + 1);
  const own = i8x16.gt_s(i8x16.splat(<i8>length), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  const bytes = v128.and(v128.load(text + load<u32>(bounds + 8 * word)), own);
  return i16x8.replace_lane(bytes, 7, <i16>(((context + 1) << 4) | length));
}

@inline
function setOf(key: v128): usize {
  const mixed = <u64>i64x2.extract_lane(key, 0) ^ (<u64>i64x2.extract_lane(key, 1) * 0xc2b2ae3d27d4eb4f);
  return cache + <usize>((mixed * 0x9e3779b97f4a7c15) >> setShift) * SET_BYTES;
}

/** What a place of a set keeps, if it has this key, and otherwise 0. */
@inline
function heldFor(key: v128, set: usize, place: usize): i32 {
  const differs = v128.any_true(v128.xor(v128.load(set + place * KEY_BYTES), key));
  return load<i32>(set + 4 * place, IDS) & (<i32>differs - 1);
}
