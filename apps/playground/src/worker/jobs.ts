import { solveGame } from "../game/job.js";
import { openPicture } from "../picture/open-job.js";
import { restorePicture } from "../picture/restore-job.js";
import { solveProgram } from "../program/job.js";
import { race } from "../race/job.js";
import { fitTable } from "../table/job.js";
import { predictRows, saveModel } from "../table/predict-job.js";

/** Each takes a request and a function to report progress to. The page imports only their types. */
export const JOBS = {
  openPicture,
  restorePicture,
  fitTable,
  saveModel,
  predictRows,
  solveGame,
  solveProgram,
  race,
};

export type JobName = keyof typeof JOBS;
export type RequestOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type ResultOf<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type UpdateOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1] extends (
  update: infer Update,
) => void
  ? Update
  : never;

/** A job sends any number of updates, then a result or a failure. */
export type Reply<Name extends JobName> =
  { update: UpdateOf<Name> } | { result: ResultOf<Name> } | { failure: string };
