import { describeAtom } from "./compile/blocks.js";
import type { Compiled, Placed } from "./compile/compiled.js";
import { namesIn } from "./graph/node.js";
import type { Constraint } from "./language/constraint.js";
import type { Multipliers } from "./solvers/bounds.js";

/** One of the things that cannot all hold. */
export interface Conflict {
  /** A constraint's name, or else its place in the list; or the variable whose bounds are meant. */
  readonly name: string;
  /** Absent for a variable's own bounds, and for the domain of a term of the objective. */
  readonly constraint?: Constraint;
}

/** A part of a proof that is this much smaller than the largest is noise. */
const NOISE = 1e-7;

/** What a proof of infeasibility draws on. Rows are weighed with their entries, so units do not matter. */
export function conflictsOf(compiled: Compiled, { rows, columns }: Multipliers): Conflict[] {
  const { blocks, constraints, lowering } = compiled;
  const shares = blocks.map((block) => shareOf(block, rows));
  const floor =
    NOISE * [...shares, ...columns].reduce((most, share) => Math.max(most, Math.abs(share)), 0);
  const involved = blocks.filter((_, k) => shares[k] > floor);
  const culprits = new Set(involved.map(({ constraint }) => constraint));
  const conflicts: Conflict[] = [];
  for (const [k, constraint] of constraints.entries()) {
    if (culprits.delete(constraint))
      conflicts.push({ name: constraint.name ?? `constraints[${k}]`, constraint });
  }
  for (const [variable, start] of lowering.variables) {
    const isInvolved = columns
      .subarray(start, start + variable.size)
      .some((share) => Math.abs(share) > floor);
    if (isInvolved) conflicts.push({ name: `the bounds of ${namesIn(variable)}` });
  }
  for (const { demand } of involved) {
    if (demand.kind === "term" && demand.atom.name === "apply")
      conflicts.push({ name: `the domain of ${describeAtom(demand.term)}` });
  }
  return conflicts;
}

function shareOf({ form, start }: Placed, weights: Float64Array): number {
  let share = 0;
  for (let i = 0; i < form.rows; i++) {
    let size = 0;
    for (let k = form.starts[i]; k < form.starts[i + 1]; k++)
      size = Math.max(size, Math.abs(form.values[k]));
    share = Math.max(share, Math.abs(weights[start + i]) * (size || 1));
  }
  return share;
}
