// The dual half of an iteration, on one row: y ← prox of σf* at y + σKx.
import {
  ACROSS,
  BLUE,
  clamp,
  DOWN,
  GREEN,
  HAS_RIGHT,
  held,
  MASKS,
  Plan,
  RGB,
  rowAt,
  sumOf,
  THROUGH,
  toAfter,
  toBelow,
} from "./band";
import { slopeAcross, slopeTo } from "./band-differences";
import { addProductOf } from "./lanes";

/** A little inside the ball, however y is rounded here and when tiles are blended. */
function radiusOf<T>(plan: Plan): f64 {
  return plan.weight * (1 - (sizeof<T>() === 4 ? 2 ** -20.0 : 2 ** -48.0));
}

/** The prox takes v to v·radius / max(reach, ‖v‖). Huber's curvature makes the reach longer. */
function reachOf<T>(plan: Plan, sigma: f64): f64 {
  return radiusOf<T>(plan) * (1 + (sigma * plan.smoothing) / plan.weight);
}

function shrinkage<T>(squares: v128, radius: v128, reach: v128): v128 {
  return v128.div<T>(radius, v128.pmax<T>(v128.sqrt<T>(squares), reach));
}

function squaresOf<T>(a: v128, b: v128): v128 {
  return addProductOf<T>(v128.mul<T>(a, a), b, b);
}

function storeScaled<T>(at: usize, factor: v128, across: v128, down: v128): void {
  v128.store(at, v128.mul<T>(factor, across), ACROSS);
  v128.store(at, v128.mul<T>(factor, down), DOWN);
}

/** For any channels, axes and norm, but no chroma. */
export function ascendRow<T>(plan: Plan, row: usize, sigma: f64): void {
  const perRecord = plan.perRecord;
  const perChannel = plan.perChannel;
  const isDeep = plan.depth > 1;
  const isIsotropic = plan.isIsotropic;
  const below = toBelow(plan, row);
  const after = toAfter(plan, row);
  const across = held<T>(plan, sigma * plan.across);
  const down = held<T>(plan, sigma * plan.down);
  const through = held<T>(plan, sigma * plan.through);
  const radius = held<T>(plan, radiusOf<T>(plan));
  const reach = held<T>(plan, reachOf<T>(plan, sigma));
  const least = held<T>(plan, -radiusOf<T>(plan));
  let mask = plan.masks;
  for (let at = rowAt(plan, row), end = at + plan.perRecords; at < end; mask += MASKS) {
    const next = at + perRecord;
    const masked = v128.and(across, v128.load(mask, HAS_RIGHT));
    let squares = f64x2.splat(0);
    for (let c = at; c < next; c += perChannel) {
      const a = addProductOf<T>(
        v128.load(c, ACROSS),
        masked,
        inline.always(slopeAcross<T>(c, perRecord)),
      );
      const d = addProductOf<T>(v128.load(c, DOWN), down, slopeTo<T>(c, below));
      v128.store(c, isIsotropic ? a : clamp<T>(a, least, radius), ACROSS);
      v128.store(c, isIsotropic ? d : clamp<T>(d, least, radius), DOWN);
      squares = v128.add<T>(squares, squaresOf<T>(a, d));
      if (!isDeep) continue;
      const t = addProductOf<T>(v128.load(c, THROUGH), through, slopeTo<T>(c, after));
      v128.store(c, isIsotropic ? t : clamp<T>(t, least, radius), THROUGH);
      squares = addProductOf<T>(squares, t, t);
    }
    const factor = shrinkage<T>(squares, radius, reach);
    for (; isIsotropic && at < next; at += perChannel) {
      inline.always(storeScaled<T>(at, factor, v128.load(at, ACROSS), v128.load(at, DOWN)));
      if (isDeep) v128.store(at, v128.mul<T>(factor, v128.load(at, THROUGH)), THROUGH);
    }
    at = next;
  }
}

/** For a flat grey picture with square pixels. */
export function ascendGreyRow<T>(plan: Plan, row: usize, step: f64): void {
  const below = toBelow(plan, row);
  const sigma = held<T>(plan, step);
  const radius = held<T>(plan, radiusOf<T>(plan));
  const reach = held<T>(plan, reachOf<T>(plan, step));
  let mask = plan.masks;
  for (
    let at = rowAt(plan, row), end = at + plan.perRecords;
    at < end;
    at += GREEN, mask += MASKS
  ) {
    const masked = v128.and(sigma, v128.load(mask, HAS_RIGHT));
    const a = addProductOf<T>(
      v128.load(at, ACROSS),
      masked,
      inline.always(slopeAcross<T>(at, GREEN)),
    );
    const d = addProductOf<T>(v128.load(at, DOWN), sigma, slopeTo<T>(at, below));
    inline.always(storeScaled<T>(at, shrinkage<T>(squaresOf<T>(a, d), radius, reach), a, d));
  }
}

/** For a flat RGB picture with square pixels, whose six differences stay in registers. */
export function ascendColourRow<T>(plan: Plan, row: usize, step: f64): void {
  const isStretched = plan.isStretched;
  const below = toBelow(plan, row);
  const grey = held<T>(plan, plan.grey);
  const sigma = held<T>(plan, step * plan.chroma);
  const radius = held<T>(plan, radiusOf<T>(plan));
  const reach = held<T>(plan, reachOf<T>(plan, step));
  let mask = plan.masks;
  for (let at = rowAt(plan, row), end = at + plan.perRecords; at < end; at += RGB, mask += MASKS) {
    let ar = inline.always(slopeAcross<T>(at, RGB));
    let ag = inline.always(slopeAcross<T>(at + GREEN, RGB));
    let ab = inline.always(slopeAcross<T>(at + BLUE, RGB));
    let dr = slopeTo<T>(at, below);
    let dg = slopeTo<T>(at + GREEN, below);
    let db = slopeTo<T>(at + BLUE, below);
    if (isStretched) {
      const a = v128.mul<T>(grey, sumOf<T>(ar, ag, ab));
      const d = v128.mul<T>(grey, sumOf<T>(dr, dg, db));
      ar = v128.add<T>(ar, a);
      ag = v128.add<T>(ag, a);
      ab = v128.add<T>(ab, a);
      dr = v128.add<T>(dr, d);
      dg = v128.add<T>(dg, d);
      db = v128.add<T>(db, d);
    }
    const masked = v128.and(sigma, v128.load(mask, HAS_RIGHT));
    ar = addProductOf<T>(v128.load(at, ACROSS), masked, ar);
    ag = addProductOf<T>(v128.load(at, GREEN + ACROSS), masked, ag);
    ab = addProductOf<T>(v128.load(at, BLUE + ACROSS), masked, ab);
    dr = addProductOf<T>(v128.load(at, DOWN), sigma, dr);
    dg = addProductOf<T>(v128.load(at, GREEN + DOWN), sigma, dg);
    db = addProductOf<T>(v128.load(at, BLUE + DOWN), sigma, db);
    const squares = sumOf<T>(squaresOf<T>(ar, dr), squaresOf<T>(ag, dg), squaresOf<T>(ab, db));
    const factor = shrinkage<T>(squares, radius, reach);
    inline.always(storeScaled<T>(at, factor, ar, dr));
    inline.always(storeScaled<T>(at + GREEN, factor, ag, dg));
    inline.always(storeScaled<T>(at + BLUE, factor, ab, db));
  }
}
