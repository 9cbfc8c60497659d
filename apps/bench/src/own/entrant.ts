import { InputError, type SolveOptions, type Summary } from "@grpda/core";
import { creditFor } from "../frame/credit.js";
import { formatCount, formatSeconds } from "../frame/table.js";
import { median, timed } from "../frame/timing.js";

export type Limits = Required<Pick<SolveOptions, "tolerance" | "timeLimit">>;

/** How a solve ended. A peer tells less than our solver does. */
export interface Ending extends Partial<Pick<Summary, "objective" | "iterations" | "products">> {
  readonly status: string;
  readonly violation?: number;
  readonly credit?: string;
}

/** One solver, with its settings, on the user's problem. */
export interface Entrant {
  readonly name: string;
  solve(limits: Limits): Ending;
}

export interface Standing extends Ending {
  readonly name: string;
  readonly seconds?: number;
}

type Variant = Pick<SolveOptions, "method" | "restart" | "polish" | "factorize">;

/** The default solver, and what is left of it without each of its aids. */
export const DEFAULTS: Readonly<Record<string, Variant>> = {
  default: {},
  "default, no polishing": { polish: false },
  "default, no factorising": { factorize: false },
};

/** Our solver under each of some settings. Only for the default is it not plain what solved the problem. */
export function ourEntrants(
  variants: Readonly<Record<string, Variant>>,
  solve: (options: Variant & Limits) => Summary & { readonly violation: number },
): Entrant[] {
  return Object.entries(variants).map(([name, variant]) => ({
    name,
    solve(limits): Ending {
      const result = solve({ ...variant, ...limits });
      const { status, objective, violation, iterations, products } = result;
      const credit = status === "optimal" && !variant.method ? creditFor(result) : undefined;
      return { status, objective, violation, iterations, products, credit };
    },
  }));
}

/** A short solve is repeated for this many seconds, and at most this many times. */
const [BUDGET, ROUNDS] = [1, 9];

export function runEntrant({ name, solve }: Entrant, limits: Limits): Standing {
  const first = timed(() => solve(limits));
  const later: number[] = [];
  for (let spent = first.seconds; spent < BUDGET && later.length < ROUNDS; ) {
    const { seconds } = timed(() => solve(limits));
    later.push(seconds);
    spent += seconds;
  }
  return { name, ...first.value, seconds: later.length > 0 ? median(later) : first.seconds };
}

/** A method that does not suit the problem refuses it, and the others go on. */
export function runIfSuited(entrant: Entrant, limits: Limits): Standing {
  try {
    return runEntrant(entrant, limits);
  } catch (error) {
    if (!(error instanceof InputError) || error.argument !== "method") throw error;
    return { name: entrant.name, status: "does not apply" };
  }
}

export const STANDING_HEADER: readonly string[] = [
  ...["Solver", "Status", "Solved by", "Objective", "Violation"],
  ...["Iterations", "Products", "Time"],
];

export function standingCells(one: Standing): string[] {
  const shown = (value: number | undefined, format: (value: number) => string): string =>
    value === undefined ? "" : format(value);
  return [
    one.name,
    one.status,
    one.credit ?? "",
    shown(one.objective, (value) => value.toPrecision(10)),
    shown(one.violation, (value) => (value === 0 ? "0" : value.toExponential(0))),
    shown(one.iterations, formatCount),
    shown(one.products, formatCount),
    shown(one.seconds, formatSeconds),
  ];
}
