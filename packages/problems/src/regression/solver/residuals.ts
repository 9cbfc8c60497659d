import type { Summary } from "@grpda/core";
import { addScaled, distance, norm } from "@grpda/linalg/internal";
import { slopesAt } from "../losses.js";
import { adjointProductOf, type Objective } from "./objective.js";

/** How far a proximal step moves y and z, relative to their sizes. They inform; the gap decides. */
export function residualsAt(
  { K, loss, penalty }: Objective,
  z: Float64Array,
  Kz: Float64Array,
  y: Float64Array,
): Pick<Summary, "primalResidual" | "dualResidual"> {
  const { kinks, lower, upper } = loss;
  const slopes = slopesAt(loss, Kz);
  const ySize = Math.max(norm(y), norm(slopes)) || 1;
  const zSize = Math.max(norm(z), kinks ? norm(kinks) : 0) || ySize;
  const step = zSize / ySize;
  const yMoved = kinks
    ? y.map((v, i) => Math.min(Math.max(v + (Kz[i] - kinks[i]) / step, lower[i]), upper[i]))
    : slopes;
  const zMoved = adjointProductOf(K, y);
  addScaled(zMoved, z, -step, zMoved);
  penalty.prox(zMoved, step, zMoved);
  return { primalResidual: distance(y, yMoved) / ySize, dualResidual: distance(z, zMoved) / zSize };
}
