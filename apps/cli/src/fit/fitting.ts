import { type Dataset, InputError } from "@grpda/io";
import { type CrossValidationResult, crossValidate, type FitResult, fit } from "@grpda/problems";
import type { Job } from "../frame/job.js";
import { counted } from "../frame/terminal.js";
import type { FitFlags } from "./flags.js";
import { regressionOptions, validationOptions } from "./options.js";
import { type Quality, qualityOf } from "./quality.js";

export interface Fitting {
  data: Dataset;
  model: FitResult;
  quality: Quality;
  /** For a classifier: its classes as the file writes them. */
  classes?: (string | number)[];
  /** The cross-validation that chose λ, unless λ was given. */
  search?: Omit<CrossValidationResult, "model" | "folds" | "heldOut"> & {
    folds: number;
    scheme: string;
  };
}

function solve(data: Dataset, flags: FitFlags, job: Job): Pick<Fitting, "model" | "search"> {
  const { X, y } = data;
  const options = regressionOptions(flags, data);
  const rows = data.sampleWeights?.reduce((sum, weight) => sum + weight) ?? X.rows;
  const { lambdaRatio, alpha, lambda = alpha && alpha * rows } = flags;
  if (lambda === Infinity) throw new InputError("alpha", `alpha is ${alpha}, which is too large`);
  if (lambda !== undefined || lambdaRatio !== undefined) {
    return {
      model: job.solve((solver) => fit(X, y, { ...solver, ...options, lambda, lambdaRatio })),
    };
  }
  const validation = validationOptions(flags, data);
  const {
    model,
    folds,
    heldOut: _heldOut,
    ...search
  } = job.solve(({ onProgress: _, ...solver }) =>
    crossValidate(X, y, {
      ...solver,
      ...options,
      ...validation,
      onFit({ index, count, fold, nonzeros }): void {
        if (fold !== undefined) return;
        const place = `lambda ${index + 1} of at most ${count}, ${counted(nonzeros, "feature")}`;
        job.progress.advance(place, count - index);
      },
    }),
  );
  // Going forward, the first block of rows is never held out.
  const count = new Set(folds).size - Number(validation.forward);
  const grouping = flags.foldColumn ? ` by ${flags.foldColumn}` : "";
  const scheme = `${count}-fold cross-validation${validation.forward ? ", forward in time" : ""}${grouping}`;
  return { model, search: { ...search, folds: count, scheme } };
}

/** The library speaks of y[3] and of column 0; the user knows names, and lines. */
function inUsersTerms(error: unknown, { target, featureName, lines }: Dataset): unknown {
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
  const place = (_: string, i: string): string =>
    lines ? `line ${lines[Number(i)]}` : `row ${Number(i) + 1}`;
  const message = error.message.replace(/y\[(\d+)\]/g, place);
  return new InputError("y", `the target y is "${target}": ${message}`);
}

/** One fit at the strength that the flags give, or else a cross-validation. */
export function fitDataset(data: Dataset, flags: FitFlags, job: Job): Fitting {
  try {
    const { model, search } = solve(data, flags, job);
    const labels = model.labels ?? model.classes;
    const classes = labels?.map((label) => data.classes?.[label] ?? label);
    return { data, model, search, classes, quality: qualityOf(model, data) };
  } catch (error) {
    throw inUsersTerms(error, data);
  }
}
