import type { DatasetOptions } from "@grpda/io";
import type { RegressionLoss } from "@grpda/problems";
import type { SolvingFlags } from "../frame/flags.js";
import type { RowFlags } from "../frame/reading-flags.js";

export interface FitFlags extends SolvingFlags, RowFlags, Omit<DatasetOptions, "missingCodes"> {
  loss?: RegressionLoss | "median";
  quantile?: number;
  delta?: number;
  power?: number;
  balanceClasses?: boolean;
  groupClasses?: boolean;
  intercept: boolean;
  lambda?: number;
  lambdaRatio?: number;
  alpha?: number;
  l1Ratio?: number;
  weight?: [name: string, weight: number][];
  group?: string[];
  nonnegative?: boolean;
  standardize: boolean;
  folds?: number;
  seed?: number;
  oneStandardError?: boolean;
  out?: string;
}
