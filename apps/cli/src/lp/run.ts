import { type MpsModel, readMps, writeCsv } from "@grpda/io";
import { type LinearProgramResult, linearProgram } from "@grpda/problems";
import type { LpFlags } from "../commands/lp.js";
import { readInput } from "../frame/input-file.js";
import { Job } from "../frame/job.js";
import { writeOutput } from "../frame/output-file.js";
import { counted, note } from "../frame/terminal.js";
import { describeProgram } from "./describe.js";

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

export async function runLp(file: string, flags: LpFlags): Promise<void> {
  const { relax, presolve, format, encoding, out } = flags;
  const job = new Job(flags, { inputs: [file], outputs: [out] });
  const model = await readInput(file, (input) => readMps(input, { format, encoding }));
  const { name, sense, rowNames, columnNames, integerColumns, notes } = model;
  notes.forEach(note);
  if (relax && integerColumns.length > 0) {
    note(`${counted(integerColumns.length, "integer column")} relaxed: values may be fractions.`);
  }
  const result = job.solve((options) => linearProgram(model, { ...options, relax, presolve }));
  if (out) await writeOutput(out, toCsv(model, result));
  await job.finish(result, {
    json: { ...result, name, sense, rowNames, columnNames, notes },
    lines: flags.json ? [] : describeProgram(model, result, flags.all ?? false),
  });
}
