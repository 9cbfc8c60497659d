import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type ProblemInput, solve } from "@grpda/core";
import * as linalg from "@grpda/linalg";
import * as prox from "@grpda/prox";
import { InvalidArgumentError } from "commander";
import { randomMatrix, randomVector } from "../kernels/matrices.js";
import { DEFAULTS, type Entrant, ourEntrants } from "./entrant.js";

const METHODS = {
  "GRPDA-L, restarted": { method: "grpda-l", restart: true },
  "PDA-L, restarted": { method: "pda-l", restart: true },
  Halpern: { method: "halpern" },
  "GRPDA-L": { method: "grpda-l" },
  "AGRPDA-L": { method: "agrpda-l" },
  GRPDA: { method: "grpda" },
  "PDA-L": { method: "pda-l" },
  PDA: { method: "pda" },
} as const;

/** The length of x for a function that takes any. */
const USUAL_SIZE = 200;

export interface Subject {
  readonly problem: ProblemInput;
  /** The function, if that is what the module exports. */
  readonly g?: prox.ConvexFunction;
}

const isFunction = (value: object): value is prox.ConvexFunction => "prox" in value;

/** min g(x) + ½‖Kx − b‖², with twice as many rows as unknowns so that it has a solution for any g. */
function leastSquaresWith(g: prox.ConvexFunction): ProblemInput {
  const columns = g.size ?? USUAL_SIZE;
  const rows = 2 * columns;
  const K = randomMatrix({ rows, columns, nonzeros: 20 * rows });
  return { g, K, f: prox.squaredDistance(randomVector(rows, 4).map((entry) => 5 * entry)) };
}

/** What a user's module exports by default. A factory is handed the library, so the file needs no imports. */
export async function loadSubject(file: string): Promise<Subject> {
  const { default: exported } = await import(pathToFileURL(resolve(file)).href);
  const value: unknown =
    typeof exported === "function" ? await exported({ ...linalg, ...prox }) : exported;
  if (typeof value !== "object" || value === null) {
    throw new InvalidArgumentError(
      `${file} must export by default a problem or a convex function, or a function that returns one.`,
    );
  }
  if (isFunction(value)) return { problem: leastSquaresWith(value), g: value };
  return { problem: value as ProblemInput };
}

export function problemEntrants(problem: ProblemInput): Entrant[] {
  return ourEntrants({ ...DEFAULTS, ...METHODS }, (options) => solve(problem, options));
}
