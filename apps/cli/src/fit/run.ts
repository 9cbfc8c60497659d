import { readDataset, writeModel } from "@grpda/io";
import type { Outcome } from "../frame/certificate.js";
import { readInput } from "../frame/input-file.js";
import { Job } from "../frame/job.js";
import { writeOutput } from "../frame/output-file.js";
import { rowOptions } from "../frame/reading-flags.js";
import { note } from "../frame/terminal.js";
import { effectChart, searchCharts } from "./charts.js";
import { describeFitting } from "./describe.js";
import { type Fitting, fitDataset } from "./fitting.js";
import type { FitFlags } from "./flags.js";
import { toRecord, toResult } from "./records.js";

/** With this share of the held-out loss explained, a better model would hardly differ. */
const NOTHING_LEFT = 0.99;

/** Whether the last step of a validation curve gained over 1%, and reached its least. */
function isStillFalling(meanLoss: Float64Array): boolean {
  const [before, last] = meanLoss.slice(-2);
  return last < 0.99 * before && last === Math.min(...meanLoss);
}

/** What the user may not have meant, or should know of the search. */
function remarksOn({ data, model, search }: Fitting, flags: FitFlags): string[] {
  const remarks: string[] = [];
  const other = data.y.find((value) => value !== data.y[0]);
  const isTwoValued = other !== undefined && data.y.every((v) => v === other || v === data.y[0]);
  if (isTwoValued && !data.classes && !flags.loss) {
    remarks.push("The target has only two values. To fit a classifier, use --loss logistic.");
  }
  if (data.classes && !model.classes) {
    remarks.push(
      `The target was read as 0 for "${data.classes[0]}" and 1 for "${data.classes[1]}".`,
    );
  }
  if (search && search.status !== "optimal") {
    remarks.push(
      `A fit of the cross-validation ended in "${search.status}", so lambda may not be the best.`,
    );
  }
  if (
    search?.status === "optimal" &&
    search.explained < NOTHING_LEFT &&
    isStillFalling(search.meanLoss)
  ) {
    remarks.push(
      "The held-out loss was still falling at the smallest lambda tried. A smaller --lambda may fit better.",
    );
  }
  return remarks;
}

/** The model's certificate, with the work of the whole search. A search cut short is no success. */
function outcomeOf({ model, search }: Fitting): Outcome {
  if (!search) return model;
  const { status, iterations, seconds } = search;
  const isCutShort = status === "time-limit" && model.status === "optimal";
  return { ...(isCutShort ? { status, method: model.method } : model), iterations, seconds };
}

export async function runFit(file: string, flags: FitFlags): Promise<void> {
  const { target, ignore, categorical, derive, keepTotals, out } = flags;
  const job = new Job(flags, { inputs: [file], outputs: [out] });
  const options = { ...rowOptions(flags), target, ignore, categorical, derive, keepTotals };
  const data = await readInput(file, (input) => readDataset(input, options));
  data.notes.forEach(note);
  const fitting = fitDataset(data, flags, job);
  const remarks = remarksOn(fitting, flags);
  remarks.forEach(note);
  if (out) await writeOutput(out, writeModel(toRecord(fitting)));
  const outcome = outcomeOf(fitting);
  await job.finish(outcome, {
    json: flags.json
      ? { ...toResult(fitting), status: outcome.status, notes: [...data.notes, ...remarks] }
      : {},
    lines: describeFitting(fitting),
    charts: flags.plot && fitting.search ? searchCharts(fitting, fitting.search) : undefined,
    chartsAbove: flags.plot ? [effectChart(fitting)] : [],
  });
}
