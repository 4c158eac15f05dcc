/** The address of the i-th double. */
export function at(base: usize, i: i32): usize {
  return base + ((i as usize) << 3);
}

export function get(base: usize, i: i32): f64 {
  return load<f64>(at(base, i));
}

export function addTo(base: usize, i: i32, value: f64): void {
  store<f64>(at(base, i), get(base, i) + value);
}

export function index(base: usize, i: i32): i32 {
  return load<i32>(base + ((i as usize) << 2));
}

export function pair(base: usize, i: i32): v128 {
  return v128.load(at(base, i));
}

export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(c, f64x2.mul(a, b));
}

/** Rounds once where the engine can, which is half as fast again. */
export function fusedMultiplyAdd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
  return multiplyAdd(a, b, c);
}

export function laneSum(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}
