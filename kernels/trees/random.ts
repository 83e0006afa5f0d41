// Seeded random numbers (SplitMix64; Steele, Lea and Flood 2014).

let state: u64 = 0;

export function seedRandom(high: u32, low: u32): void {
  state = (<u64>high << 32) | low;
}

@inline
function next(): u64 {
  state += 0x9e3779b97f4a7c15;
  const first = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
  const second = (first ^ (first >> 27)) * 0x94d049bb133111eb;
  return second ^ (second >> 31);
}

/** A whole number in [0, bound). */
@inline
export function randomBelow(bound: i32): i32 {
  return <i32>(((next() >> 32) * <u64>bound) >> 32);
}

/** A number in [0, 1). */
@inline
export function randomShare(): f64 {
  return <f64>(<i64>(next() >> 11)) / 9007199254740992.0;
}
