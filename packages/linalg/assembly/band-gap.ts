// The objective and the duality gap. The gap is summed as the slack in Fenchel's inequality at each
// pixel, which is never negative, so that single precision loses nothing to cancellation.
import {
  ACROSS,
  clamp,
  DOWN,
  dataAt,
  HAS_RIGHT,
  held,
  isOwn,
  lineOf,
  MASKS,
  MEASURED,
  Plan,
  PULL,
  rowAt,
  THROUGH,
  toAbove,
  toAfter,
  toBefore,
  toBelow,
  X,
} from "./band";
import { blurChannel } from "./band-blur";
import { inflowAcross, inflowDown, inflowThrough, slopeAcross, slopeTo } from "./band-differences";
import { addProductOf, sumLanesOf } from "./lanes";

/** Adds an entry to a pixel's sum of squares; or, where entries count one by one, of sizes. */
function addSize<T>(sum: v128, entry: v128, isIsotropic: u32): v128 {
  return v128.add<T>(sum, isIsotropic ? v128.mul<T>(entry, entry) : v128.abs<T>(entry));
}

function measureRow<T>(plan: Plan, row: usize): void {
  const perRecord = plan.perRecord;
  const perChannel = plan.perChannel;
  const isIsotropic = plan.isIsotropic;
  const isDeep = plan.depth > 1;
  const isStretched = plan.isStretched;
  const isBlurred = plan.signal !== 0;
  const below = toBelow(plan, row);
  const after = toAfter(plan, row);
  const above = toAbove(plan, row);
  const before = toBefore(plan, row);
  const perData = 2 * lineOf(plan);
  const zero = f64x2.splat(0);
  const across = held<T>(plan, plan.across * plan.chroma);
  const down = held<T>(plan, plan.down * plan.chroma);
  const through = held<T>(plan, plan.through * plan.chroma);
  const grey = held<T>(plan, plan.grey);
  const weight = held<T>(plan, plan.weight);
  const knee = held<T>(plan, plan.smoothing);
  const bend = held<T>(plan, plan.smoothing > 0 ? 0.5 / plan.smoothing : 0);
  const curvature = held<T>(plan, (0.5 * plan.smoothing) / plan.weight);
  const halfPull = held<T>(plan, plan.pull / 2);
  // With no pull, any slope sends u to an end of the range.
  const give = held<T>(plan, Math.min(1 / plan.pull, sizeof<T>() === 4 ? 1e30 : 1e300));
  const brightening = held<T>(plan, plan.brightening);
  const low = held<T>(plan, plan.low);
  const high = held<T>(plan, plan.high);
  let objectives = zero;
  let gaps = zero;
  let longest = zero;
  let mask = plan.masks;
  let data = dataAt(plan, row, 0);
  for (let at = rowAt(plan, row), end = at + plan.perRecords; at < end; at += perRecord) {
    let greyAcross = zero;
    let greyDown = zero;
    let greyKTy = zero;
    for (let c = at; isStretched && c < at + perRecord; c += perChannel) {
      greyAcross = addProductOf<T>(greyAcross, grey, inline.always(slopeAcross<T>(c, perRecord)));
      greyDown = addProductOf<T>(greyDown, grey, slopeTo<T>(c, below));
      const inflow = v128.add<T>(
        inline.always(inflowAcross<T>(c, perRecord)),
        inflowDown<T>(c, above),
      );
      greyKTy = addProductOf<T>(greyKTy, grey, v128.mul<T>(across, inflow));
    }
    const masked = v128.and(across, v128.load(mask, HAS_RIGHT));
    let size = zero;
    let squaresOfY = zero;
    let largestOfY = zero;
    let distance = zero;
    let gap = zero;
    for (let c = at, b = data; c < at + perRecord; c += perChannel, b += perData) {
      const a = v128.mul<T>(
        masked,
        v128.add<T>(inline.always(slopeAcross<T>(c, perRecord)), greyAcross),
      );
      const d = v128.mul<T>(down, v128.add<T>(slopeTo<T>(c, below), greyDown));
      const ya = v128.load(c, ACROSS);
      const yd = v128.load(c, DOWN);
      let squares = addProductOf<T>(v128.mul<T>(ya, ya), yd, yd);
      let pairing = addProductOf<T>(v128.mul<T>(a, ya), d, yd);
      let KTy = addProductOf<T>(greyKTy, across, inline.always(inflowAcross<T>(c, perRecord)));
      KTy = addProductOf<T>(KTy, down, inflowDown<T>(c, above));
      size = inline.always(
        addSize<T>(inline.always(addSize<T>(size, a, isIsotropic)), d, isIsotropic),
      );
      if (!isIsotropic)
        largestOfY = v128.pmax<T>(largestOfY, v128.pmax<T>(v128.abs<T>(ya), v128.abs<T>(yd)));
      if (isDeep) {
        const t = v128.mul<T>(through, slopeTo<T>(c, after));
        const yt = v128.load(c, THROUGH);
        squares = addProductOf<T>(squares, yt, yt);
        pairing = addProductOf<T>(pairing, t, yt);
        KTy = addProductOf<T>(KTy, through, inflowThrough<T>(c, before));
        size = inline.always(addSize<T>(size, t, isIsotropic));
        largestOfY = v128.pmax<T>(largestOfY, v128.abs<T>(yt));
      }
      squaresOfY = v128.add<T>(squaresOfY, squares);
      // u minimises g + ⟨Kᵀy, ·⟩, and the slack of g is how much more that is at x.
      const x = v128.load(c, X);
      const force = v128.sub<T>(v128.load(c, PULL), KTy);
      const u = clamp<T>(v128.mul<T>(give, force), low, high);
      const slope = v128.sub<T>(v128.mul<T>(halfPull, v128.add<T>(x, u)), force);
      gap = v128.add<T>(gap, v128.sub<T>(v128.mul<T>(v128.sub<T>(x, u), slope), pairing));
      const away = v128.sub<T>(
        x,
        isBlurred ? v128.mul<T>(brightening, v128.load(b)) : v128.load(c, PULL),
      );
      distance = addProductOf<T>(distance, away, away);
    }
    if (isIsotropic) size = v128.sqrt<T>(size);
    const soft = v128.pmin<T>(size, knee);
    const penalty = v128.mul<T>(
      weight,
      addProductOf<T>(v128.sub<T>(size, soft), v128.mul<T>(bend, soft), soft),
    );
    const counts = v128.load(mask, MEASURED);
    gap = addProductOf<T>(v128.add<T>(gap, penalty), curvature, squaresOfY);
    gaps = v128.add<T>(gaps, v128.and(counts, gap));
    objectives = v128.add<T>(
      objectives,
      v128.and(counts, addProductOf<T>(penalty, halfPull, distance)),
    );
    longest = v128.pmax<T>(
      longest,
      v128.and(counts, isIsotropic ? squaresOfY : v128.mul<T>(largestOfY, largestOfY)),
    );
    mask += MASKS;
    data += 16;
  }
  plan.objective += sumLanesOf<T>(objectives);
  plan.gap += sumLanesOf<T>(gaps);
  if (v128.any_true(v128.gt<T>(longest, v128.mul<T>(weight, weight)))) plan.gap = Infinity;
}

function measure<T>(plan: Plan): void {
  plan.objective = 0;
  plan.gap = 0;
  for (let channel: usize = 0; plan.signal && channel < plan.channels; channel++) {
    blurChannel<T>(plan, channel, 0);
  }
  for (let row: usize = 0; row < plan.height * plan.depth; row++) {
    if (isOwn(plan, row)) measureRow<T>(plan, row);
  }
}

export function measureBand(at: usize): void {
  const plan = changetype<Plan>(at);
  if (plan.isSingle) measure<f32>(plan);
  else measure<f64>(plan);
}
