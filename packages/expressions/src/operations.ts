import { besselI, besselJ, besselK, besselY } from './bessel.js';

/** Every scalar operation, by value. Truth is 1 or 0, and a NaN operand gives NaN. */
export const OPERATIONS = {
  add: (a: number, b: number): number => a + b,
  sub: (a: number, b: number): number => a - b,
  mul: (a: number, b: number): number => a * b,
  div: (a: number, b: number): number => a / b,
  neg: (a: number): number => -a,
  pow: Math.pow,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  /** The first argument of these four is the order, which is a constant whole number ≥ 0. */
  besselJ,
  besselY,
  besselI,
  besselK,
  floor: Math.floor,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
  /** Adding 0 turns −0 into 0, so that the negative x axis is always at π. */
  atan2: (a: number, b: number): number => Math.atan2(a + 0, b + 0),
  /** atan2 where its jump of 2π does not matter, so that its bounds may ignore the jump. */
  angle: Math.atan2,
  less: (a: number, b: number): number => (a < b ? 1 : a >= b ? 0 : Number.NaN),
  equal: (a: number, b: number): number => (a === b ? 1 : Number.isNaN(a - b) ? Number.NaN : 0),
  /** The branch that is not taken may be undefined. */
  select: (test: number, a: number, b: number): number => (test ? a : test === 0 ? b : Number.NaN),
} satisfies Record<string, (...args: number[]) => number>;

export type Operation = keyof typeof OPERATIONS;
export type BesselOperation = Extract<Operation, `bessel${string}`>;
