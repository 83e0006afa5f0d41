// Indexed access to arrays that are only pointers.

@inline
export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + (<usize>index << 2));
}

@inline
export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + (<usize>index << 2), value);
}

@inline
export function floatAt(array: usize, index: i32): f64 {
  return load<f64>(array + (<usize>index << 3));
}

@inline
export function setFloat(array: usize, index: i32, value: f64): void {
  store<f64>(array + (<usize>index << 3), value);
}
