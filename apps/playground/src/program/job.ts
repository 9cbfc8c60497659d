import type { Progress } from "@grpda/core";
import { InputError, type ProgramModel, readProgram } from "@grpda/io";
import { type LinearProgramResult, linearProgram, quadraticProgram } from "@grpda/problems";
import { readSource, type Source } from "../worker/read-source.js";
import { throttled } from "../worker/throttle.js";
import { describeViolation } from "./violation.js";

export interface SolvedProgram extends Omit<ProgramModel, "A" | "Q"> {
  solution: Omit<LinearProgramResult, "byName">;
  /** In a sentence. */
  violation: string;
}

export async function solveProgram(
  { source, relax }: { source: Source; relax: boolean },
  report: (progress: Progress) => void,
): Promise<SolvedProgram> {
  const program = await readSource(source, readProgram);
  const { A: _A, Q, ...description } = program;
  if (!relax && program.integerColumns.length > 0) {
    const name = JSON.stringify(program.columnNames[program.integerColumns[0]]);
    throw new InputError(
      "relax",
      `${name} must be a whole number, which this solver cannot ensure. --relax allows fractions`,
    );
  }
  const solver = Q ? quadraticProgram : linearProgram;
  const { byName: _byName, ...solution } = solver(program, {
    relax,
    onProgress: throttled(report),
  });
  return { ...description, solution, violation: describeViolation(program, solution) };
}
