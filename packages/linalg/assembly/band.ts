// One band of a picture, as src/pictures/band.ts lays it out. T is f32 or f64, and addresses are in bytes.

/** The vectors that each channel has in a record. PULL is the slope of −g at 0; the rest of g is a range and ½·pull·‖x‖². */
export const X: usize = 0;
export const Z: usize = 16;
export const PULL: usize = 32;
export const ACROSS: usize = 48;
export const DOWN: usize = 64;
export const THROUGH: usize = 80;

/** A flat RGB record has its channels at these fixed distances. */
export const GREEN: usize = 80;
export const BLUE: usize = 160;
export const RGB: usize = 240;

/** The masks of each record's columns: those with a right neighbour, those in the picture, those that are measured. */
export const HAS_RIGHT: usize = 0;
export const INSIDE: usize = 16;
export const MEASURED: usize = 32;
export const MASKS: usize = 48;

/** The losses. With any but the first, PULL holds the data. */
export const SQUARED: u32 = 0;
export const L1: u32 = 1;

/** The fields are in the order of `Plan` in src/pictures/plan.ts, which says what they are. */
export class Plan {
  objective: f64;
  gap: f64;
  scratch: f64;
  unit: f64;
  shift: f64;
  white: f64;
  across: f64;
  down: f64;
  through: f64;
  chroma: f64;
  grey: f64;
  weight: f64;
  smoothing: f64;
  pull: f64;
  brightening: f64;
  gain: f64;
  low: f64;
  high: f64;

  loss: u32;
  isSingle: u32;
  isIsotropic: u32;
  isBounded: u32;
  isStretched: u32;
  isSquare: u32;
  width: usize;
  height: usize;
  depth: usize;
  channels: usize;
  top: usize;
  fullHeight: usize;
  firstOwn: usize;
  endOwn: usize;
  perChannel: usize;
  perRecord: usize;
  perRecords: usize;
  perRow: usize;
  rows: usize;
  masks: usize;
  picture: usize;
  dual: usize;
  signal: usize;
  echo: usize;
  filtered: usize;
  span: usize;
  corner: usize;
  perLine: usize;
  perSlice: usize;
  padding: usize;
  endPadding: usize;
  passes: usize;
  passCount: usize;
}

export function lanesOf<T>(): usize {
  return 16 / sizeof<T>();
}

/** A constant in all lanes. It goes through memory, or V8 would work it out again in each turn of a loop. */
export function held<T>(plan: Plan, value: f64): v128 {
  const at = changetype<usize>(plan) + offsetof<Plan>("scratch");
  store<T>(at, value as T);
  return v128.load_splat<T>(at);
}

/** The right neighbours of a vector's pixels, given the next vector of the row. */
export function rightOf<T>(here: v128, next: v128): v128 {
  if (sizeof<T>() === 4) return f32x4.shuffle(here, next, 1, 2, 3, 4);
  return f64x2.shuffle(here, next, 1, 2);
}

export function leftOf<T>(previous: v128, here: v128): v128 {
  if (sizeof<T>() === 4) return f32x4.shuffle(previous, here, 3, 4, 5, 6);
  return f64x2.shuffle(previous, here, 1, 2);
}

export function sumOf<T>(a: v128, b: v128, c: v128): v128 {
  return v128.add<T>(v128.add<T>(a, b), c);
}

export function clamp<T>(value: v128, low: v128, high: v128): v128 {
  return v128.pmin<T>(v128.pmax<T>(value, low), high);
}

export function rowAt(plan: Plan, row: usize): usize {
  return plan.rows + row * plan.perRow;
}

/** Under a blur, a row's records are followed by two lines for each channel: the data, and their dual. */
export function dataAt(plan: Plan, row: usize, channel: usize): usize {
  return rowAt(plan, row) + plan.perRecords + 2 * channel * lineOf(plan);
}

export function lineOf(plan: Plan): usize {
  return 16 * (plan.perRecords / plan.perRecord);
}

export function isOwn(plan: Plan, row: usize): bool {
  return row % plan.height >= plan.firstOwn && row % plan.height < plan.endOwn;
}

// The distances to a row's neighbours. At a far edge a row is its own neighbour, so that differences
// vanish. Before a near edge lies a row of zeros.

export function toBelow(plan: Plan, row: usize): usize {
  return (row + 1) % plan.height === 0 ? 0 : plan.perRow;
}

export function toAfter(plan: Plan, row: usize): usize {
  return row < plan.height * (plan.depth - 1) ? plan.height * plan.perRow : 0;
}

export function toAbove(plan: Plan, row: usize): usize {
  return (row % plan.height === 0 ? row + 1 : 1) * plan.perRow;
}

export function toBefore(plan: Plan, row: usize): usize {
  return (row < plan.height ? row + 1 : plan.height) * plan.perRow;
}
