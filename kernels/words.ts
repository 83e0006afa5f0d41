// Cuts a text into words, finds their feature ids in a cache, and counts them. The lengths of words, and whether
// one has been seen before, are coin tosses to a processor, so the main loops do not branch on them.
//
// Word w is the bytes of `text` from bounds[2w] up to bounds[2w + 1].
//
// A word's key is 16 bytes: the word padded with zeros to 14, then its length and context (u16).
// The cache is an array of sets, each one cache line: 3 keys, the latest used first, and their 3 ids (i32).
// A word that is no feature has the id -1.

const LONGEST_KEY: u32 = 14;
const KEY_BYTES: usize = 16;
const IDS = 48;
const SET_BYTES: usize = 64;
const SET_BITS: u64 = 14;

/** For each length: a mask of the word's bytes in its key, and then the length in its place in the key. */
const SHAPES = memory.data(16 * 32, 16);

/** The keys and sets of the words that are being looked up together. */
const BATCH: usize = 256;
const BATCH_KEYS = memory.data(256 * 16, 16);
const BATCH_SETS = memory.data(256 * 4);

let text: usize;
let bounds: usize;
let ids: usize;
let misses: usize;
let cache: usize;

export function configure(textBytes: usize, wordBounds: usize, wordIds: usize, missedWords: usize, sets: usize): void {
  text = textBytes;
  bounds = wordBounds;
  ids = wordIds;
  misses = missedWords;
  cache = sets;
  for (let length: u32 = 0; length <= LONGEST_KEY + 1; length++) {
    memory.fill(SHAPES + 32 * length, 0xff, min(length, LONGEST_KEY));
    store<u16>(SHAPES + 32 * length, length, 30);
  }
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
  const tag = tagOf(context);
  const doubts = recallFirstPlaces(<usize>count, tag, text, bounds, ids, cache, misses);
  let missed = 0;
  for (let doubt = misses; doubt < doubts; doubt += 4) {
    const word = load<u32>(doubt);
    const key = keyOf(text, bounds + 8 * word, tag);
    const set = setOf(cache, key);
    const place = holds(set + KEY_BYTES, key) ? 1 : holds(set + 2 * KEY_BYTES, key) ? 2 : 0;
    if (place > 0) {
      const id = load<i32>(set + 4 * place, IDS);
      store<i32>(ids + 4 * word, id);
      putFirst(set, place, key, id);
    } else if (holds(set, key)) {
      store<i32>(ids + 4 * word, load<i32>(set, IDS));
    } else {
      store<u32>(misses + 4 * missed, word);
      store<u64>(missedBounds + 8 * missed++, load<u64>(bounds + 8 * word));
    }
  }
  return missed;
}

/**
 * Gives each word the id in the first place of its set, which is right for most. Lists the others in `doubts`, and
 * returns where that list ends. The pointers are arguments, which stay in registers as globals do not.
 */
function recallFirstPlaces(
  count: usize, tag: v128, text: usize, bounds: usize, ids: usize, cache: usize, doubts: usize,
): usize {
  for (let first: usize = 0; first < count; first += BATCH) {
    const size = min(count - first, BATCH);
    for (let next: usize = 0; next < size; next++) {
      const key = keyOf(text, bounds + 8 * (first + next), tag);
      v128.store(next * KEY_BYTES, key, BATCH_KEYS);
      store<u32>(4 * next, setOf(cache, key), BATCH_SETS);
    }
    // Most of the time goes to waiting for the sets, and the shorter this loop is, the more of the waits overlap.
    for (let next: usize = 0; next < size; next++) {
      store<i32>(ids + 4 * (first + next), load<i32>(load<u32>(4 * next, BATCH_SETS), IDS));
    }
    for (let next: usize = 0; next < size; next++) {
      const held = v128.load(load<u32>(4 * next, BATCH_SETS));
      store<u32>(doubts, first + next);
      doubts += 4 * <usize>v128.any_true(v128.xor(held, v128.load(next * KEY_BYTES, BATCH_KEYS)));
    }
  }
  return doubts;
}

/** Takes the ids of the words that `recall` missed, and puts those words in the cache. */
export function remember(missed: i32, context: i32, missedIds: usize): void {
  for (let miss = 0; miss < missed; miss++) {
    const word = load<u32>(misses + 4 * miss);
    const id = load<i32>(missedIds + 4 * miss);
    store<i32>(ids + 4 * word, id);
    const key = keyOf(text, bounds + 8 * word, tagOf(context));
    const set = setOf(cache, key);
    if (lengthOf(bounds + 8 * word) <= LONGEST_KEY && !holds(set, key)) putFirst(set, 2, key, id);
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
function lengthOf(word: usize): u32 {
  return load<u32>(word, 4) - load<u32>(word);
}

/** The bits of a key that hold its context. They are never all 0, as those of an empty place are. */
@inline
function tagOf(context: i32): v128 {
  return i16x8.replace_lane(i16x8.splat(0), 7, <i16>((context + 1) << 4));
}

/** A word that is too long gets the length 15, which no key in the cache has. */
@inline
function keyOf(text: usize, word: usize, tag: v128): v128 {
  const shape = SHAPES + 32 * min(lengthOf(word), LONGEST_KEY + 1);
  const bytes = v128.and(v128.load(text + load<u32>(word)), v128.load(shape));
  return v128.or(bytes, v128.or(v128.load(shape, 16), tag));
}

@inline
function setOf(cache: usize, key: v128): usize {
  const mixed = <u64>i64x2.extract_lane(key, 0) + rotl(<u64>i64x2.extract_lane(key, 1), 29);
  return cache + <usize>((mixed * 0x9e3779b97f4a7c15) >> (64 - SET_BITS)) * SET_BYTES;
}

@inline
function holds(place: usize, key: v128): bool {
  return !v128.any_true(v128.xor(v128.load(place), key));
}

/** Moves the places before `freed` back by one, and puts a word in the first. */
@inline
function putFirst(set: usize, freed: usize, key: v128, id: i32): void {
  if (freed == 2) moveBack(set, 1);
  moveBack(set, 0);
  v128.store(set, key);
  store<i32>(set, id, IDS);
}

@inline
function moveBack(set: usize, place: usize): void {
  v128.store(set + (place + 1) * KEY_BYTES, v128.load(set + place * KEY_BYTES));
  store<i32>(set + 4 * (place + 1), load<i32>(set + 4 * place, IDS), IDS);
}
