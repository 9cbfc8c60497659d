import type { Point } from "@grpda/core/internal";
import { addScaled, dot, maxAbs } from "@grpda/linalg/internal";
import { type Box, clamp, type Program, pressedBound, recessionCone } from "./program.js";
import { infeasibilityRay, type Ray, unboundedRay } from "./rays.js";
import type { Reduction } from "./reduction.js";
import type { Units } from "./units.js";

/** A direction is worth the exact test when its violation is this small beside its length. */
const PROMISING = 1e-7;
/** Entries below such a share of the largest may be what is left of the iterates' wandering. */
const NOISE_LEVELS = [1e-13, 1e-10, 1e-7];
const PARTS = ["x", "y", "Kx", "KTy"] as const;

/** Without a solution the iterates run off along a ray. This watches their moves for one. */
export class RaySearch {
  found: Ray | undefined;
  private readonly program: Program;
  private readonly units: Units;
  private readonly reduction: Reduction;
  private readonly rowCone: Box;
  private readonly columnCone: Box;
  /** The last point, or for a moment the move since then. */
  private readonly last: Point;

  constructor(program: Program, units: Units, reduction: Reduction) {
    const { rows, columns } = reduction.reduced;
    this.program = program;
    this.units = units;
    this.reduction = reduction;
    this.rowCone = recessionCone(rows);
    this.columnCone = recessionCone(columns);
    const zeros = ({ lower }: Box): Float64Array => new Float64Array(lower.length);
    this.last = { x: zeros(columns), y: zeros(rows), Kx: zeros(rows), KTy: zeros(columns) };
    const { x, y } = reduction.suspects();
    this.found =
      (y && infeasibilityRay(program, units, y)) ?? (x && unboundedRay(program, units, x));
  }

  /** Tries the move since the last point, and the point itself. */
  watch(point: Point): void {
    const { last } = this;
    for (const part of PARTS) addScaled(last[part], point[part], -1, last[part]);
    this.found ??= this.along(last) ?? this.along(point);
    for (const part of PARTS) last[part].set(point[part]);
  }

  private along(direction: Point): Ray | undefined {
    const { program, units, reduction } = this;
    const dual = this.isNearDualRay(direction)
      ? withoutNoise(direction.y, (y) => infeasibilityRay(program, units, reduction.toDualRay(y)))
      : undefined;
    if (dual || !this.isNearPrimalRay(direction)) return dual;
    return withoutNoise(direction.x, (x) => unboundedRay(program, units, reduction.toPrimalRay(x)));
  }

  private isNearDualRay({ y, KTy }: Point): boolean {
    const { rows, columns } = this.reduction.reduced;
    const slack = PROMISING * maxAbs(y);
    return slack > 0 && support(KTy, 1, columns, slack) + support(y, -1, rows, slack) > 0;
  }

  private isNearPrimalRay({ x, Kx }: Point): boolean {
    const { c } = this.reduction.reduced;
    const slack = PROMISING * maxAbs(x);
    if (!isNear(Kx, this.rowCone, slack) || !isNear(x, this.columnCone, slack)) return false;
    return dot(c, x) < 0;
  }
}

function withoutNoise(
  v: Float64Array,
  test: (v: Float64Array) => Ray | undefined,
): Ray | undefined {
  const largest = maxAbs(v);
  for (const level of NOISE_LEVELS) {
    const ray = test(v.map((entry) => (Math.abs(entry) > level * largest ? entry : 0)));
    if (ray) return ray;
  }
  return undefined;
}

/** The least of ⟨sign·v, u⟩ over the box, leaving out the entries of v that are within `slack`. */
function support(v: Float64Array, sign: number, box: Box, slack: number): number {
  let total = 0;
  for (let i = 0; i < v.length && total > -Infinity; i++) {
    if (Math.abs(v[i]) > slack) total += sign * v[i] * pressedBound(box, i, sign * v[i]);
  }
  return total;
}

function isNear(v: Float64Array, { lower, upper }: Box, slack: number): boolean {
  return v.every((entry, i) => Math.abs(entry - clamp(entry, lower[i], upper[i])) <= slack);
}
