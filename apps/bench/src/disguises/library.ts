import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as core from "@grpda/core";
import * as problems from "@grpda/problems";
import * as prox from "@grpda/prox";
import type { Rows } from "../instances/arrays.js";

/** What the judge reads of a result. Earlier versions lack some of it. */
export interface Claim {
  readonly status: string;
  readonly objective: number;
  readonly iterations: number;
  readonly x: ArrayLike<number>;
  readonly ray?: ArrayLike<number>;
}

/** The functions under test. */
export interface Library extends Pick<typeof problems, "fit" | "linearProgram" | "matrixGame"> {
  readonly solve: typeof core.solve;
  readonly prox: typeof prox;
  readonly quadraticProgram?: (
    program: problems.LinearProgram & { readonly Q: Rows },
    options: problems.LinearProgramOptions,
  ) => Claim;
}

export const OWN_LIBRARY: Library = { ...problems, solve: core.solve, prox };

/** The library of another checkout, which has been built. */
export async function loadLibrary(folder: string): Promise<Library> {
  const entry = (name: string): string =>
    pathToFileURL(join(resolve(folder), "packages", name, "dist", "index.js")).href;
  const { solve } = await import(entry("core"));
  return { ...(await import(entry("problems"))), solve, prox: await import(entry("prox")) };
}
