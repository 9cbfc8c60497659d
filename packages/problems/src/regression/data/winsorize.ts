import { maxAbs, scatter } from "@grpda/linalg/internal";
import { LOSSES } from "../losses/table.js";
import { ROBUST } from "../tuning.js";
import type { Response } from "./response.js";
import type { Task } from "./task.js";
import { quantileOf } from "./vectors.js";

/**
 * The task with its far targets moved in, if its loss is robust and it has any. Such a row, a code of
 * 1e30 say, has the same slope wherever it lies, but its loss would be all that a tolerance sees.
 */
export function winsorize(task: Task, { loss, b, weights }: Response): Task | undefined {
  if (LOSSES[task.loss].target !== "real" || loss.quadratic) return undefined;
  const distances = b.map(Math.abs);
  const typical = quantileOf(
    distances,
    weights.map((weight, i) => (distances[i] > 0 ? weight : 0)),
    0.5,
  );
  const size = Math.max(typical, task.loss === "huber" ? (task.parameter as number) : 0);
  if (!(maxAbs(b) > ROBUST.far * size)) return undefined;
  const moved = b.map(
    (value) => Math.sign(value) * Math.min(Math.abs(value), ROBUST.movedTo * size),
  );
  return {
    ...task,
    y: task.rows ? scatter(moved, task.rows, task.y.length) : moved,
    offset: undefined,
  };
}
