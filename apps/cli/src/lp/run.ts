import { type MpsModel, type ProgramModel, readProgram, writeCsv } from "@grpda/io";
import { type LinearProgramResult, linearProgram, quadraticProgram } from "@grpda/problems";
import { readInput } from "../frame/input-file.js";
import { Job } from "../frame/job.js";
import { counted, note } from "../frame/terminal.js";
import { describeProgram } from "./describe.js";
import type { LpFlags, ProgramKind } from "./flags.js";

function toCsv({ rowNames, columnNames }: MpsModel, result: LinearProgramResult): string {
  const { status, x, reducedCosts, rowValues, duals, ray } = result;
  const rayOf = (claim: string, k: number): (number | string)[] =>
    ray ? [status === claim ? ray[k] : ""] : [];
  return writeCsv([
    ["kind", "name", "value", "dual", ...(ray ? ["ray"] : [])],
    ...columnNames.map((name, j) => [
      "column",
      name,
      x[j],
      reducedCosts[j],
      ...rayOf("unbounded", j),
    ]),
    ...rowNames.map((name, i) => ["row", name, rowValues[i], duals[i], ...rayOf("infeasible", i)]),
  ]);
}

/** A flag overrides the file's sense, and the note on where that came from. */
function withSense(model: ProgramModel, { maximize, minimize }: LpFlags): ProgramModel {
  if (!maximize && !minimize) return model;
  const notes = model.notes.filter((line) => !line.includes("*SENSE"));
  return { ...model, sense: maximize ? "max" : "min", notes };
}

export async function runProgram(kind: ProgramKind, file: string, flags: LpFlags): Promise<void> {
  const { relax, presolve, format, encoding, out } = flags;
  const job = new Job(flags, { inputs: [file], outputs: [out] });
  const linear = kind === "linear";
  const read = await readInput(file, (input) => readProgram(input, { format, encoding, linear }));
  const model = withSense(read, flags);
  const { name, sense, rowNames, columnNames, integerColumns, notes } = model;
  notes.forEach(note);
  if (relax && integerColumns.length > 0) {
    note(`${counted(integerColumns.length, "integer column")} relaxed: values may be fractions.`);
  }
  const solver = linear ? linearProgram : quadraticProgram;
  // With names the solver builds `byName`, which takes seconds for a million and only --json prints.
  const needsNames = flags.json || model.Q || (integerColumns.length > 0 && !relax);
  const program = needsNames ? model : { ...model, rowNames: undefined, columnNames: undefined };
  const result = job.solve((options) => solver(program, { ...options, relax, presolve }));
  if (out) await job.write(out, toCsv(model, result));
  await job.finish(result, {
    json: { ...result, name, sense, rowNames, columnNames, notes },
    lines: flags.json ? [] : describeProgram(model, result, flags.all ?? false),
  });
}
