/** Both iterations start within about 1 of the root and converge cubically: three steps are usual. */
const MAX_STEPS = 20;
/** After a Halley step this short, the error is below the rounding of the root. */
const LAST_STEP = 4e-6;
const LAST_QUARTIC_STEP = 1e-4;

export function sigmoid(z: number): number {
  const small = Math.exp(-Math.abs(z));
  return (z < 0 ? small : 1) / (1 + small);
}

/** t·log t, continued by 0 for t ≤ 0. */
export const entropyTerm = (t: number): number => (t <= 0 ? 0 : t * Math.log(t));

/** √(p² + 4q) for q ≥ 0, without overflow in p². */
export const discriminantRoot = (p: number, q: number): number =>
  Math.abs(p) > 1e150 ? Math.abs(p) : Math.sqrt(p * p + 4 * q);

/** The root x ≥ 0 of x² − p·x − q for q ≥ 0, without cancellation. */
export function positiveRoot(p: number, q: number): number {
  const root = discriminantRoot(p, q);
  return p >= 0 ? (p + root) / 2 : (2 * q) / (root - p);
}

/** A close upper bound on the z with z + t·eᶻ = r. */
function exponentialRootBound(t: number, r: number): number {
  const logT = Math.log(t);
  return r + logT > 1 ? Math.log(r + logT) - logT : r;
}

/** The z with z + t·eᶻ = r, for t ≥ 0. */
export function exponentialRoot(t: number, r: number): number {
  if (t === 0) return r;
  let z = exponentialRootBound(t, r);
  for (let k = 0; k < MAX_STEPS; k++) {
    const term = t * Math.exp(z);
    const newton = (z - r + term) / (1 + term);
    const halley = newton / (1 - (0.5 * newton * term) / (1 + term));
    z -= halley;
    if (!(Math.abs(halley) > LAST_STEP)) break;
  }
  return z;
}

/** Wright's ω: the w with w + log w = u, by the quartic steps of Fritsch, Shafer and Crowley (1973). */
export function wrightOmega(u: number): number {
  // Beyond these, w or log w is lost in the rounding of u.
  if (u < -37) return Math.exp(u);
  if (!(u < 1e18)) return u;
  let w = omegaGuess(u);
  for (let k = 0; k < MAX_STEPS; k++) {
    const residual = u - w - Math.log(w);
    const newton = residual / (1 + w);
    const q = 1 + w + (2 * residual) / 3;
    w += (w * newton * (q - newton / 2)) / (q - newton);
    if (!(Math.abs(newton) > LAST_QUARTIC_STEP)) break;
  }
  return w;
}

/** The first terms of its series at −∞, at 1 and at ∞. */
function omegaGuess(u: number): number {
  if (u < -1.5) {
    const small = Math.exp(u);
    return small * (1 - small * (1 - 1.5 * small));
  }
  const d = u - 1;
  if (d < 2.5) return 1 + d * (1 / 2 + d * (1 / 16 - d * (1 / 192 + d / 3072)));
  const log = Math.log(u);
  return u - log + log / u;
}

/** The z with z + t·sigmoid(z) = r, for t ≥ 0. */
export function logisticRoot(t: number, r: number): number {
  // By symmetry, solve on z ≤ 0, where the left side is convex and sigmoid(z) ≥ eᶻ/2.
  const mirrored = r > t / 2;
  const target = mirrored ? t - r : r;
  let z = Math.min(0, exponentialRootBound(t / 2, target));
  for (let k = 0; k < MAX_STEPS; k++) {
    const s = 1 / (1 + Math.exp(-z));
    const bend = t * s * (1 - s);
    const newton = (z - target + t * s) / (1 + bend);
    const halley = newton / (1 - (newton * bend * (0.5 - s)) / (1 + bend));
    z -= halley;
    if (!(Math.abs(halley) > LAST_STEP)) break;
  }
  return mirrored ? -z : z;
}
