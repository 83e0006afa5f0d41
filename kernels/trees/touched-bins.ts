// The set of a column's bins that a node's rows fall in. A small node touches few of many, and finds them again
// in order by two levels of bits.
import { setInt } from './arrays';
import { touched } from './forest-state';
import { occupied } from './table';

/** The upper level of `touched`, for 65,536 bins. */
const SUMMARY_BYTES: usize = 128;

/** Whether noting the bins is quicker than looking through all of them, as it is when most stay empty. */
@inline
export function worthNoting(rowCount: i32, binCount: i32): bool {
  return 2 * rowCount < binCount;
}

@inline
export function touch(bin: i32): void {
  const word = touched + SUMMARY_BYTES + (<usize>(bin >> 6) << 3);
  const summary = touched + (<usize>(bin >> 12) << 3);
  store<u64>(word, load<u64>(word) | (<u64>1 << bin));
  store<u64>(summary, load<u64>(summary) | (<u64>1 << (bin >> 6)));
}

/** Empties the set into `occupied`, as bin numbers in rising order, and returns how many there are. */
export function takeTouched(binCount: i32): i32 {
  let length = 0;
  for (let group = 0; group << 12 < binCount; group++) {
    const summary = touched + (<usize>group << 3);
    for (let words = load<u64>(summary); words != 0; words &= words - 1) {
      const word = (group << 6) + <i32>ctz(words);
      const place = touched + SUMMARY_BYTES + (<usize>word << 3);
      for (let bits = load<u64>(place); bits != 0; bits &= bits - 1) setInt(occupied, length++, (word << 6) + <i32>ctz(bits));
      store<u64>(place, 0);
    }
    store<u64>(summary, 0);
  }
  return length;
}
