// The primal half of an iteration, on one row: z ← z + share·(x − z), and x ← prox of τg at z − τKᵀy.
import {
  BLUE,
  clamp,
  GREEN,
  held,
  L1,
  Plan,
  PULL,
  RGB,
  rowAt,
  SQUARED,
  sumOf,
  toAbove,
  toBefore,
  X,
  Z,
} from "./band";
import { inflowAcross, inflowDown, inflowThrough } from "./band-differences";
import { addProductOf } from "./lanes";

function mixed<T>(at: usize, share: v128): v128 {
  const old = v128.load(at, Z);
  const z = addProductOf<T>(old, share, v128.sub<T>(v128.load(at, X), old));
  v128.store(at, z, Z);
  return z;
}

/** Updates z, and returns keep·z + stride·(PULL − Kᵀy), which is the prox where there is no range. */
function descended<T>(at: usize, KTy: v128, share: v128, keep: v128, stride: v128): v128 {
  const z = inline.always(mixed<T>(at, share));
  return addProductOf<T>(v128.mul<T>(keep, z), stride, v128.sub<T>(v128.load(at, PULL), KTy));
}

/** The prox of t·|x − b| at v. */
function towards<T>(v: v128, b: v128, t: v128): v128 {
  return clamp<T>(b, v128.sub<T>(v, t), v128.add<T>(v, t));
}

/** The prox of t·(x − b·log x) at v, which is the positive root of x² − (v − t)·x − t·b. */
function positiveRoot<T>(v: v128, b: v128, t: v128, half: v128): v128 {
  const middle = v128.mul<T>(half, v128.sub<T>(v, t));
  return v128.add<T>(middle, v128.sqrt<T>(addProductOf<T>(v128.mul<T>(t, b), middle, middle)));
}

/** For any channels and axes, but no chroma. */
export function descendRow<T>(plan: Plan, row: usize, mixing: f64, tau: f64): void {
  const perRecord = plan.perRecord;
  const perChannel = plan.perChannel;
  const isSquare = plan.isSquare;
  const isDeep = plan.depth > 1;
  const isBounded = plan.isBounded;
  const above = toAbove(plan, row);
  const before = toBefore(plan, row);
  const across = held<T>(plan, plan.across);
  const down = held<T>(plan, plan.down);
  const through = held<T>(plan, plan.through);
  const share = held<T>(plan, mixing);
  const keep = held<T>(plan, 1 / (1 + tau * plan.pull));
  const stride = held<T>(plan, tau / (1 + tau * plan.pull));
  const low = held<T>(plan, plan.low);
  const high = held<T>(plan, plan.high);
  const loss = plan.loss;
  const back = held<T>(plan, -tau);
  // The other losses grow as the unit, and not as its square.
  const t = held<T>(plan, tau / plan.unit);
  const half = held<T>(plan, 0.5);
  let at = rowAt(plan, row);
  const end = at + plan.perRecords;
  // Plain denoising has a loop with no tests in it.
  for (; isSquare && !isBounded && at < end; at += perChannel) {
    const KTy = v128.add<T>(
      inline.always(inflowAcross<T>(at, perRecord)),
      inflowDown<T>(at, above),
    );
    v128.store(at, inline.always(descended<T>(at, KTy, share, keep, stride)), X);
  }
  for (; at < end; at += perChannel) {
    let KTy = v128.mul<T>(across, inline.always(inflowAcross<T>(at, perRecord)));
    KTy = addProductOf<T>(KTy, down, inflowDown<T>(at, above));
    if (isDeep) KTy = addProductOf<T>(KTy, through, inflowThrough<T>(at, before));
    let x: v128;
    if (loss === SQUARED) x = inline.always(descended<T>(at, KTy, share, keep, stride));
    else {
      const v = addProductOf<T>(inline.always(mixed<T>(at, share)), back, KTy);
      const b = v128.load(at, PULL);
      x = loss === L1 ? towards<T>(v, b, t) : inline.always(positiveRoot<T>(v, b, t, half));
    }
    v128.store(at, clamp<T>(x, low, high), X);
  }
}

function inflow<T>(at: usize, above: usize): v128 {
  return v128.add<T>(inline.always(inflowAcross<T>(at, RGB)), inflowDown<T>(at, above));
}

/** For a flat RGB picture with square pixels and a chroma. */
export function descendStretchedRow<T>(plan: Plan, row: usize, mixing: f64, tau: f64): void {
  const above = toAbove(plan, row);
  const chroma = held<T>(plan, plan.chroma);
  const grey = held<T>(plan, plan.grey * plan.chroma);
  const share = held<T>(plan, mixing);
  const keep = held<T>(plan, 1 / (1 + tau * plan.pull));
  const stride = held<T>(plan, tau / (1 + tau * plan.pull));
  const low = held<T>(plan, plan.low);
  const high = held<T>(plan, plan.high);
  for (let at = rowAt(plan, row), end = at + plan.perRecords; at < end; at += RGB) {
    let r = inline.always(inflow<T>(at, above));
    let g = inline.always(inflow<T>(at + GREEN, above));
    let b = inline.always(inflow<T>(at + BLUE, above));
    const shade = v128.mul<T>(grey, sumOf<T>(r, g, b));
    r = inline.always(descended<T>(at, addProductOf<T>(shade, chroma, r), share, keep, stride));
    g = inline.always(
      descended<T>(at + GREEN, addProductOf<T>(shade, chroma, g), share, keep, stride),
    );
    b = inline.always(
      descended<T>(at + BLUE, addProductOf<T>(shade, chroma, b), share, keep, stride),
    );
    v128.store(at, clamp<T>(r, low, high), X);
    v128.store(at, clamp<T>(g, low, high), GREEN + X);
    v128.store(at, clamp<T>(b, low, high), BLUE + X);
  }
}
