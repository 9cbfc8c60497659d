import { InputError, type LinearOperator } from "@grpda/linalg";
import { addScaled, setScaled } from "@grpda/linalg/internal";
import { type ConvexFunction, l21, separableSum, zero } from "@grpda/prox";
import type { Grid } from "../image.js";
import type { Model, Term } from "../solving/model.js";
import { descendInBalls } from "./dual-descent.js";
import { symmetrizedGradient } from "./symmetrized-gradient.js";

/** What ties an image u to the data: g(u), and perhaps a term f(Au). */
export interface Fidelity {
  readonly g: ConvexFunction;
  readonly data?: Term;
  readonly start: Float64Array;
}

/** Steps that pull a dual iterate towards its domain. They cost about five iterations. */
const REPAIR_STEPS = 8;
/** The model cannot be tiled, and takes about 600 bytes a sample. */
const MAX_SAMPLES = 10_000_000;

/**
 * Total generalised variation of second order (Bredies, Kunisch and Pock, 2010):
 * min over slopes v of α₁‖∇u − v‖₂,₁ + α₀‖Ev‖₂,₁. Here x = (u, v) and y = (p, q, r), with r for the data.
 */
export function tgvModel(
  grid: Grid,
  D: LinearOperator,
  [alpha1, alpha0]: readonly number[],
  { g, start, data }: Fidelity,
): Model {
  const n = start.length;
  if (n > MAX_SAMPLES) {
    const limit = `takes at most ${MAX_SAMPLES} samples (pixels times channels), and the image has ${n}`;
    throw new InputError("regularizer", `regularizer "tgv" ${limit}: crop it, or use "huber"`);
  }
  const E = symmetrizedGradient(grid);
  const K = tgvOperator(D, E, data);
  const first = l21(2 * grid.channels, alpha1);
  const second = l21(3 * grid.channels, alpha0);
  const f = data
    ? separableSum([first, second, data.f], [2 * n, 3 * n, data.K.rows])
    : separableSum([first, second], [2 * n, 3 * n]);
  const x = new Float64Array(3 * n);
  x.set(start);

  const y = new Float64Array(K.rows);
  const KTy = new Float64Array(K.columns);
  const [p, q] = [y.subarray(0, 2 * n), y.subarray(2 * n, 5 * n)];

  /** As v is free, the dual is finite only where p = Eᵀq, with both in their balls. */
  function repair(given: Float64Array): { y: Float64Array; KTy: Float64Array } {
    y.set(given);
    // On ½‖the excess of Eᵀq over its ball‖².
    descendInBalls(q, second, REPAIR_STEPS, (at, slope) => {
      E.applyAdjoint(at, p);
      first.prox(p, 1, p);
      E.apply(p, slope);
    });
    E.applyAdjoint(q, p);
    setScaled(y, f.conjugateDomainScale?.(y) ?? 1, y);
    K.applyAdjoint(y, KTy);
    const slopes = KTy.subarray(0, n).map((entry) => -entry);
    const share = g.conjugateDomainScale?.(slopes) ?? 1;
    setScaled(y, share, y);
    setScaled(KTy, share, KTy);
    KTy.fill(0, n); // Eᵀq − p, which is zero but for rounding.
    return { y, KTy };
  }

  return { K, f, g: separableSum([g, zero()], [n, 2 * n]), start: x, weight: alpha1, repair };
}

/** (u, v) ↦ (∇u − v, Ev, Au) */
function tgvOperator(D: LinearOperator, E: LinearOperator, data: Term | undefined): LinearOperator {
  const n = D.columns;
  const term = new Float64Array(data ? n : 0);
  return {
    rows: 5 * n + (data?.K.rows ?? 0),
    columns: 3 * n,
    apply(x, out): void {
      const [u, v, p] = [x.subarray(0, n), x.subarray(n), out.subarray(0, 2 * n)];
      D.apply(u, p);
      addScaled(p, p, -1, v);
      E.apply(v, out.subarray(2 * n, 5 * n));
      data?.K.apply(u, out.subarray(5 * n));
    },
    applyAdjoint(y, out): void {
      const [u, v, p] = [out.subarray(0, n), out.subarray(n), y.subarray(0, 2 * n)];
      D.applyAdjoint(p, u);
      E.applyAdjoint(y.subarray(2 * n, 5 * n), v);
      addScaled(v, v, -1, p);
      if (!data) return;
      data.K.applyAdjoint(y.subarray(5 * n), term);
      addScaled(u, u, 1, term);
    },
  };
}
