// Between a band and the picture and dual of its window, which are doubles in the layout of `gradient`.
import {
  ACROSS,
  clamp,
  dataAt,
  held,
  isOwn,
  lanesOf,
  lineOf,
  Plan,
  PULL,
  rowAt,
  X,
  Z,
} from "./band";

/** What `copyBand` copies. */
const DATA_IN = 0;
const PICTURE_IN = 1;
const DUAL_IN = 2;
const OUT = 3;

/** A run of vectors `apart` ← (a run of doubles `step` apart − shift)·perUnit. */
function take<T>(
  to: usize,
  apart: usize,
  from: usize,
  step: usize,
  count: usize,
  perUnit: f64,
  shift: f64,
): void {
  const scale = f64x2.splat(perUnit);
  const shifts = f64x2.splat(shift);
  for (; count >= lanesOf<T>(); count -= lanesOf<T>(), from += lanesOf<T>() * step, to += apart) {
    let vector = f64x2.mul(scale, f64x2.sub(pairAt(from, step), shifts));
    if (sizeof<T>() === 4) {
      const next = f64x2.mul(scale, f64x2.sub(pairAt(from + 2 * step, step), shifts));
      vector = f64x2.shuffle(f32x4.demote_f64x2_zero(vector), f32x4.demote_f64x2_zero(next), 0, 2);
    }
    v128.store(to, vector);
  }
  for (let k: usize = 0; k < count; k++) {
    store<T>(to + k * sizeof<T>(), ((load<f64>(from + k * step) - shift) * perUnit) as T);
  }
}

function pairAt(at: usize, step: usize): v128 {
  return v128.load64_lane(at + step, v128.load64_zero(at), 1);
}

function storePair(at: usize, step: usize, pair: v128): void {
  v128.store64_lane(at, pair, 0);
  v128.store64_lane(at + step, pair, 1);
}

/** The reverse of `take`. */
function give<T>(
  from: usize,
  apart: usize,
  to: usize,
  step: usize,
  count: usize,
  unit: f64,
  shift: f64,
): void {
  const scale = f64x2.splat(unit);
  const shifts = f64x2.splat(shift);
  for (; count >= lanesOf<T>(); count -= lanesOf<T>(), to += lanesOf<T>() * step, from += apart) {
    let pair = v128.load(from);
    if (sizeof<T>() === 4) {
      const next = f64x2.promote_low_f32x4(v128.load64_zero(from, 8));
      storePair(to + 2 * step, step, f64x2.add(f64x2.mul(next, scale), shifts));
      pair = f64x2.promote_low_f32x4(pair);
    }
    storePair(to, step, f64x2.add(f64x2.mul(pair, scale), shifts));
  }
  for (let k: usize = 0; k < count; k++) {
    store<f64>(to + k * step, (load<T>(from + k * sizeof<T>()) as f64) * unit + shift);
  }
}

/** x ← z ← the point of the range that is nearest to scale·(the run of vectors at `from`). */
function startAt<T>(plan: Plan, at: usize, from: usize, apart: usize, scale: f64): void {
  const scales = held<T>(plan, scale);
  const low = held<T>(plan, plan.low);
  const high = held<T>(plan, plan.high);
  for (const end = at + plan.perRecords; at < end; at += plan.perRecord, from += apart) {
    const x = clamp<T>(v128.mul<T>(scales, v128.load(from)), low, high);
    v128.store(at, x, X);
    v128.store(at, x, Z);
  }
}

function copyRow<T>(plan: Plan, row: usize, channel: usize, what: i32): void {
  const width = plan.width;
  const unit = plan.unit;
  const perRecord = plan.perRecord;
  const axes: usize = plan.depth > 1 ? 3 : 2;
  const slice = row / plan.height;
  const step = 8 * plan.channels;
  const place =
    step * width * (slice * plan.fullHeight + plan.top + (row % plan.height)) + 8 * channel;
  const at = rowAt(plan, row) + channel * plan.perChannel;
  const data = plan.signal ? dataAt(plan, row, channel) : at + PULL;
  const rho = plan.dual + axes * step * width * plan.fullHeight * plan.depth + place;
  if (what === DATA_IN) {
    const apart: usize = plan.signal ? 16 : perRecord;
    const white = plan.white;
    take<T>(data, apart, plan.picture + place, step, width, 1 / unit / white, plan.shift * white);
    startAt<T>(plan, at, data, apart, plan.brightening);
  } else if (what === PICTURE_IN) {
    take<T>(at + X, perRecord, plan.picture + place, step, width, 1 / unit, plan.shift);
    startAt<T>(plan, at, at + X, perRecord, 1);
  } else if (what === OUT) {
    give<T>(at + X, perRecord, plan.picture + place, step, width, unit, plan.shift);
    if (plan.signal) give<T>(data + lineOf(plan), 16, rho, step, width, unit / plan.gain, 0);
  } else if (plan.signal) take<T>(data + lineOf(plan), 16, rho, step, width, plan.gain / unit, 0);
  for (let axis: usize = 0; what >= DUAL_IN && axis < axes; axis++) {
    const inside = at + ACROSS + 16 * axis;
    const outside = plan.dual + axes * place + 8 * axis;
    // The gradient ignores a dual at the far edges, and the sweeps count on its being zero.
    const isEdge =
      axis === 1 ? (row + 1) % plan.height === 0 : axis === 2 && slice + 1 === plan.depth;
    if (what === OUT) give<T>(inside, perRecord, outside, axes * step, width, unit, 0);
    else if (!isEdge)
      take<T>(inside, perRecord, outside, axes * step, axis ? width : width - 1, 1 / unit, 0);
  }
}

export function copyBand(at: usize, what: i32): void {
  const plan = changetype<Plan>(at);
  for (let row: usize = 0; row < plan.height * plan.depth; row++) {
    if (what === DATA_IN) memory.fill(rowAt(plan, row), 0, plan.perRow);
    if (what === OUT && !isOwn(plan, row)) continue;
    for (let channel: usize = 0; channel < plan.channels; channel++) {
      if (plan.isSingle) copyRow<f32>(plan, row, channel, what);
      else copyRow<f64>(plan, row, channel, what);
    }
  }
}
