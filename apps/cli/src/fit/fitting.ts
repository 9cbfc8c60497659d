import { type Dataset, InputError } from "@grpda/io";
import { type CrossValidationResult, crossValidate, type FitResult, fit } from "@grpda/problems";
import type { Job } from "../frame/job.js";
import { counted } from "../frame/terminal.js";
import type { FitFlags } from "./flags.js";
import { regressionOptions } from "./options.js";
import { type Quality, qualityOf } from "./quality.js";

export interface Fitting {
  data: Dataset;
  model: FitResult;
  quality: Quality;
  /** For a classifier: its two classes as the file writes them. */
  classes?: (string | number)[];
  /** The cross-validation that chose λ, unless λ was given. */
  search?: Omit<CrossValidationResult, "model" | "folds"> & { folds: number };
}

function solve(data: Dataset, flags: FitFlags, job: Job): Pick<Fitting, "model" | "search"> {
  const { X, y } = data;
  const options = regressionOptions(flags, data);
  const { lambdaRatio, alpha, lambda = alpha && alpha * X.rows } = flags;
  if (lambda === Infinity) throw new InputError("alpha", `alpha is ${alpha}, which is too large`);
  if (lambda !== undefined || lambdaRatio !== undefined) {
    return {
      model: job.solve((solver) => fit(X, y, { ...solver, ...options, lambda, lambdaRatio })),
    };
  }
  const { model, folds, ...search } = job.solve(({ onProgress: _, ...solver }) =>
    crossValidate(X, y, {
      ...solver,
      ...options,
      folds: flags.folds,
      seed: flags.seed,
      choose: flags.oneStandardError ? "one-standard-error" : "best",
      onFit({ index, count, nonzeros, seconds }): void {
        const place = `lambda ${index + 1} of at most ${count}, ${counted(nonzeros, "feature")}`;
        job.progress.show(`cross-validating: ${place} (${seconds.toFixed(1)} s)`);
      },
    }),
  );
  return { model, search: { ...search, folds: new Set(folds).size } };
}

/** The library speaks of y[3] and of column 0; the user knows names, and counts rows from 1. */
function inUsersTerms(error: unknown, { target, featureName }: Dataset, flags: FitFlags): unknown {
  if (!(error instanceof InputError)) return error;
  if (error.argument === "folds") {
    return new InputError(
      "folds",
      `${error.message}. To skip cross-validation, give --lambda-ratio`,
    );
  }
  if (error.argument === "X") {
    const named = (_: string, j: string): string => `column "${featureName(Number(j))}"`;
    const message = error.message.replace(/column (\d+) of X/, named);
    return new InputError("X", message.replace(/\bX has\b/, "the file has"));
  }
  if (error.argument !== "y") return error;
  const among = flags.dropMissing ? " of those kept" : "";
  const message = error.message.replace(/y\[(\d+)\]/g, (_, i) => `row ${Number(i) + 1}${among}`);
  return new InputError("y", `the target y is "${target}": ${message}`);
}

/** One fit at the strength that the flags give, or else a cross-validation. */
export function fitDataset(data: Dataset, flags: FitFlags, job: Job): Fitting {
  try {
    const { model, search } = solve(data, flags, job);
    const classes = model.classes && (data.classes ?? [...model.classes]);
    return { data, model, search, classes, quality: qualityOf(model, data) };
  } catch (error) {
    throw inUsersTerms(error, data, flags);
  }
}
