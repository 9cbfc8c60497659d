import { readDataset, writeModel } from "@grpda/io";
import type { Outcome } from "../frame/certificate.js";
import { readInput } from "../frame/input-file.js";
import { Job } from "../frame/job.js";
import { rowOptions } from "../frame/reading-flags.js";
import { note } from "../frame/terminal.js";
import { effectChart, searchCharts } from "./charts.js";
import { describeFitting } from "./describe.js";
import { type Fitting, fitDataset } from "./fitting.js";
import type { FitFlags } from "./flags.js";
import { toRecord, toResult } from "./records.js";
import { remarksOn } from "./remarks.js";

/** The model's certificate, with the work of the whole search. A search cut short is no success. */
function outcomeOf({ model, search }: Fitting): Outcome {
  if (!search) return model;
  const { status, iterations, seconds } = search;
  // The last fit starts from the search's own, so that is what did the work.
  const solvedBy = model.solvedBy === "start" ? search.solvedBy : model.solvedBy;
  const isCutShort = ["time-limit", "stopped"].includes(status) && model.status === "optimal";
  return {
    ...(isCutShort ? { status, method: model.method } : model),
    solvedBy,
    iterations,
    seconds,
  };
}

export async function runFit(file: string, flags: FitFlags): Promise<void> {
  const { target, ignore, categorical, derive, keepTotals, out } = flags;
  const { sampleWeight, offset, exposure, foldColumn, timeColumn, forward } = flags;
  const job = new Job(flags, { inputs: [file], outputs: [out] });
  const options = {
    ...rowOptions(flags),
    ...{ target, ignore, categorical, derive, keepTotals },
    ...{ sampleWeight, offset, exposure, foldColumn, timeColumn, forward },
  };
  const data = await readInput(file, (input) => readDataset(input, options));
  data.notes.forEach(note);
  const fitting = fitDataset(data, flags, job);
  const remarks = remarksOn(fitting, flags);
  remarks.forEach(note);
  if (out) await job.write(out, writeModel(toRecord(fitting)));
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
