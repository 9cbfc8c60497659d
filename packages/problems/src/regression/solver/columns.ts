import type { LinearOperator } from "@grpda/linalg";
import { copyFrom, sum } from "@grpda/linalg/internal";
import type { Design } from "../../design/design.js";
import { select } from "../../design/selections.js";
import { adjointProductOf, type Objective } from "./objective.js";

type Products = Pick<Objective, "K" | "cost">;
type Selection = Products & { release?(): void };

/**
 * The solver's coordinates: the intercept if there is one, then columns of the design in a given
 * order. Each is scaled to unit norm, so a coordinate is a coefficient times its column's norm.
 */
export class Columns {
  private products = 0;
  private readonly design: Design;
  private readonly order: Int32Array;
  private readonly first: number;

  constructor(design: Design, order: Int32Array, hasIntercept: boolean) {
    this.design = design;
    this.order = order;
    this.first = hasIntercept ? 1 : 0;
  }

  /** How often the operators made here were applied since this was last asked. */
  takeProducts(): number {
    const { products } = this;
    this.products = 0;
    return products;
  }

  /** The operator of all coordinates. It shares the design's storage. */
  all(): Products {
    const { design, order } = this;
    const { norms } = design;
    const w = new Float64Array(norms.length);
    const slopes = new Float64Array(norms.length);
    return this.withIntercept({
      rows: design.rows,
      columns: order.length,
      backend: design.operator.backend,
      apply(z, out): void {
        for (let j = 0; j < z.length; j++) w[order[j]] = z[j] / norms[order[j]];
        design.operator.apply(w, out);
      },
      applyAdjoint(y, out): void {
        design.operator.applyAdjoint(y, slopes);
        for (let j = 0; j < out.length; j++) out[j] = slopes[order[j]] / norms[order[j]];
      },
    });
  }

  /** The operator of some coordinates, in increasing order, among which is the intercept's. */
  select(coordinates: Int32Array): Selection {
    const { design, order, first } = this;
    const chosen = coordinates.subarray(first).map((j) => order[j - first]);
    if (chosen.length === order.length) return this.all();
    if (chosen.length > 0) {
      const copy = select(design, chosen);
      return { ...this.withIntercept(copy), release: () => copy.release() };
    }
    const { rows, backend } = design.operator;
    const nothing = (_: Float64Array, out: Float64Array): void => void out.fill(0);
    return this.withIntercept({ rows, columns: 0, backend, apply: nothing, applyAdjoint: nothing });
  }

  /** The coefficients at z, and the intercept that goes with centred columns. */
  toCoefficients(z: Float64Array): { coefficients: Float64Array; level: number } {
    const { design, order, first } = this;
    const coefficients = new Float64Array(design.norms.length);
    for (let j = 0; j < order.length; j++) {
      coefficients[order[j]] = z[first + j] / design.norms[order[j]];
    }
    return { coefficients, level: first ? z[0] / Math.sqrt(design.rows) : 0 };
  }

  /** The coordinates of some coefficients, with the intercept's at 0. */
  toCoordinates(coefficients: Float64Array): Float64Array {
    const { design, order, first } = this;
    const z = new Float64Array(first + order.length);
    for (let j = 0; j < order.length; j++) {
      z[first + j] = coefficients[order[j]] * design.norms[order[j]];
    }
    return z;
  }

  /** Xᵀy, with X centred if there is an intercept. */
  slopesOfCoefficients(y: Float64Array): Float64Array {
    return adjointProductOf(this.design.operator, y);
  }

  private withIntercept(K: LinearOperator): Products {
    const { first } = this;
    const entry = 1 / Math.sqrt(K.rows);
    const rest = new Float64Array(K.columns);
    const operator: LinearOperator = {
      rows: K.rows,
      columns: first + K.columns,
      backend: K.backend,
      apply: (z, out): void => {
        this.products++;
        copyFrom(rest, z, first);
        K.apply(rest, out);
        if (first) for (let i = 0, level = entry * z[0]; i < out.length; i++) out[i] += level;
      },
      applyAdjoint: (y, out): void => {
        this.products++;
        K.applyAdjoint(y, rest);
        out.set(rest, first);
        if (first) out[0] = entry * sum(y);
      },
    };
    return { K: operator, cost: this.design.cost(K.columns) };
  }
}
