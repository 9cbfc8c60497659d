import type { RowFlags } from "../frame/reading-flags.js";

export interface PredictFlags extends RowFlags {
  json?: boolean;
  out?: string;
}
