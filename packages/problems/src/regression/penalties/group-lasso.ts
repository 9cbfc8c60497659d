import { dot, gather } from "@grpda/linalg/internal";
import { inEachBlock } from "../data/vectors.js";
import { ElasticNet } from "./elastic-net.js";
import {
  correlationOf,
  type Expansion,
  type Penalty,
  type PenaltyFamily,
  type PenaltyGap,
  penaltyUnits,
  signsOf,
} from "./penalty.js";

/** Σ weight_G·(α√|G|·‖u_G‖ + (1 − α)‖u_G‖²/2). With `groupClasses` a group spans all the outputs. */
export const groupLasso: PenaltyFamily = {
  suits: ({ groups, groupClasses }) => groups !== undefined || groupClasses === true,
  create(terms, design) {
    const { l1Ratio, weights, groupClasses } = terms;
    const { width, outputs, norms } = design;
    const units = penaltyUnits(terms, design);
    const groups: Group[] = [];
    const free = design.constants;
    const span = groupClasses ? outputs : 1;
    for (const columns of terms.groups ?? Array.from(weights.keys(), (j) => [j])) {
      const weight = weights[columns[0]];
      for (let first = 0; first < outputs; first += span) {
        const members: number[] = [];
        for (const place of inEachBlock(columns, width, span)) {
          const j = first * width + place;
          if (norms[j] > 0) (weight * units[j % width] > 0 ? members : free).push(j);
        }
        const slope = weight * l1Ratio * Math.sqrt(columns.length);
        if (members.length > 0) groups.push({ members, slope, curvature: weight * (1 - l1Ratio) });
      }
    }
    for (const j of free) groups.push({ members: [j], slope: 0, curvature: 0 });
    const all = norms.map((_, j) => units[j % width] || 1);
    return new GroupLasso(groups, all, signsOf(terms, design), norms);
  },
};

/** It costs slope·r + curvature·r²/2, where its size r is ‖units ∘ z‖ over its members. */
interface Group {
  readonly members: readonly number[];
  readonly slope: number;
  readonly curvature: number;
}

class GroupLasso implements Penalty {
  readonly blocks = this;
  readonly signed: Uint8Array | undefined;
  private readonly groups: readonly Group[];
  private readonly units: Float64Array;
  private readonly norms: Float64Array | undefined;

  constructor(
    groups: readonly Group[],
    units: Float64Array,
    signed?: Uint8Array,
    norms?: Float64Array,
  ) {
    this.norms = norms;
    this.groups = groups;
    this.units = units;
    this.signed = signed;
  }

  times(lambda: number): Penalty {
    if (lambda === 0)
      return new ElasticNet({ slopes: this.units, signed: this.signed }, 0, this.norms);
    const groups = this.groups.map(({ members, slope, curvature }) => ({
      members,
      slope: lambda * slope,
      curvature: lambda * curvature,
    }));
    return new GroupLasso(groups, this.units, this.signed, this.norms);
  }

  restrict(coordinates: readonly number[]): GroupLasso {
    const { signed, units } = this;
    const places = new Int32Array(units.length).fill(-1);
    for (const [p, j] of coordinates.entries()) places[j] = p;
    const groups = this.groups
      .filter(({ members }) => members.some((j) => places[j] >= 0))
      .map((group) => ({
        ...group,
        members: group.members.map((j) => places[j]).filter((p) => p >= 0),
      }));
    const signs = signed && Uint8Array.from(coordinates, (j) => signed[j]);
    return new GroupLasso(groups, gather(units, coordinates), signs);
  }

  value(z: Float64Array): number {
    if (this.signed?.some((isSigned, j) => isSigned && z[j] < 0)) return Infinity;
    let total = 0;
    for (const group of this.groups) {
      const r = this.sizeOf(group, z);
      total += (group.slope + (group.curvature * r) / 2) * r;
    }
    return total;
  }

  /**
   * With d the units, a group's prox is vⱼ·r / (r + (a + c·r)·dⱼ²), where the size r makes the vector
   * dⱼvⱼ / (r + (a + c·r)·dⱼ²) a unit one. The reciprocal of its norm is concave in r, and linear
   * if the units are equal, so Newton's method climbs to the root from 0.
   */
  prox(v: Float64Array, step: number, out: Float64Array): void {
    const { units, signed } = this;
    for (let j = 0; j < v.length; j++) out[j] = signed?.[j] && v[j] < 0 ? 0 : v[j];
    for (const { members, slope, curvature } of this.groups) {
      const [a, c] = [step * slope, step * curvature];
      let r = 0;
      for (let isMoving = a > 0; isMoving; ) {
        let [squares, decay] = [0, 0];
        for (const j of members) {
          const d2 = units[j] * units[j];
          const divisor = r + (a + c * r) * d2;
          const term = d2 * (out[j] / divisor) ** 2;
          squares += term;
          decay += (term * (1 + c * d2)) / divisor;
        }
        const move = ((Math.sqrt(squares) - 1) * squares) / decay;
        if (move > 0) r += move;
        isMoving = move > 1e-9 * r;
      }
      const stiffness = a > 0 ? a / r + c : c;
      for (const j of members) {
        out[j] = stiffness < Infinity ? out[j] / (1 + stiffness * units[j] * units[j]) : 0;
      }
    }
  }

  weakerThan(limit: number, size: number): number[] {
    const { units } = this;
    return this.groups
      .flatMap(({ members, slope, curvature }) =>
        members.filter((j) => (slope + curvature * units[j] * size) * units[j] <= limit),
      )
      .sort((i, j) => i - j);
  }

  nullThreshold(KTy: Float64Array): { lambda: number; fall: number } {
    let [lambda, fall] = [0, 0];
    for (const group of this.groups) {
      const correlation = this.correlationOf(group, KTy, 0);
      if (group.slope > 0) lambda = Math.max(lambda, correlation / group.slope);
      if (group.curvature > 0) fall += correlation ** 2 / group.curvature;
    }
    return { lambda, fall };
  }

  fenchelGap(z: Float64Array, KTy: Float64Array, rounding: number): PenaltyGap {
    const { groups } = this;
    const correlations = groups.map((group) => this.correlationOf(group, KTy, rounding));
    let t = 1;
    for (const [k, { slope, curvature }] of groups.entries()) {
      if (curvature === 0 && t * correlations[k] > slope) t = slope / correlations[k];
    }
    const value = this.value(z);
    let gap = value + t * dot(z, KTy);
    for (const [k, { slope, curvature }] of groups.entries()) {
      if (curvature > 0) gap += Math.max(t * correlations[k] - slope, 0) ** 2 / (2 * curvature);
    }
    return { t, value, gap };
  }

  slack(z: Float64Array, KTy: Float64Array, t: number, out: Float64Array): void {
    out.fill(Infinity);
    for (const group of this.groups) {
      const { members, slope } = group;
      // A move of y by 1 changes the group's correlation by at most the root of this.
      const reach = members.reduce((total, j) => total + this.units[j] ** -2, 0);
      const isActive = slope === 0 || this.sizeOf(group, z) > 0;
      const slack = isActive
        ? -Infinity
        : (slope - t * this.correlationOf(group, KTy, 0)) / Math.sqrt(reach);
      for (const j of members) out[j] = slack;
    }
  }

  /** A group's Hessian is diag(stiffness) − radial·radialᵀ. */
  expand(z: Float64Array): Expansion {
    const { units, signed } = this;
    const isSmooth = new Uint8Array(z.length);
    const [gradient, stiffness, radial] = [0, 1, 2].map(() => new Float64Array(z.length));
    const used = this.groups.filter((group) => group.slope === 0 || this.sizeOf(group, z) > 0);
    for (const group of used) {
      const r = this.sizeOf(group, z);
      const bend = group.slope && group.slope / r;
      for (const j of group.members) {
        isSmooth[j] = Number(z[j] !== 0 || !signed?.[j]);
        stiffness[j] = (bend + group.curvature) * units[j] ** 2;
        gradient[j] = stiffness[j] * z[j];
        radial[j] = bend && (Math.sqrt(bend) * units[j] ** 2 * z[j]) / r;
      }
    }
    return {
      isSmooth,
      gradient,
      diagonal: stiffness.map((entry, j) => Math.max(entry - radial[j] ** 2, 0)),
      addProduct(v, out): void {
        for (const { members } of used) {
          let along = 0;
          for (const j of members) along += radial[j] * v[j];
          for (const j of members) out[j] += stiffness[j] * v[j] - along * radial[j];
        }
      },
      stopAtKinks(trial): void {
        for (const { members, slope } of used) {
          let along = 0;
          for (const j of members) {
            if (signed?.[j] && trial[j] < 0) trial[j] = 0;
            along += units[j] ** 2 * z[j] * trial[j];
          }
          if (along < 0 && slope > 0) for (const j of members) trial[j] = 0;
        }
      },
    };
  }

  private sizeOf({ members }: Group, z: Float64Array): number {
    let squares = 0;
    for (const j of members) squares += (this.units[j] * z[j]) ** 2;
    return Math.sqrt(squares);
  }

  /** The dual norm of the group's correlations. */
  private correlationOf({ members }: Group, KTy: Float64Array, rounding: number): number {
    let squares = 0;
    for (const j of members) {
      squares += (Math.max(correlationOf(j, KTy, this.signed) - rounding, 0) / this.units[j]) ** 2;
    }
    return Math.sqrt(squares);
  }
}
