import type { ImagingOptions, ImagingProgress, ImagingResult } from "@grpda/problems";
import type { Job } from "../frame/job.js";
import type { ModelFlags } from "./flags.js";

/** At this relative gap a picture is typically within half of one of 256 levels of the optimum. */
const TOLERANCE = 1e-3;

/** Runs a solver with the flags that all imaging commands have, and shows how far its tiles are. */
export function solvePicture<Result extends ImagingResult>(
  job: Job,
  { weight, regularizer, smoothing, secondOrder }: ModelFlags,
  solver: (options: ImagingOptions) => Result,
): Result {
  return job.solve((options) => {
    let roundBegan = 0;
    const onProgress = (progress: ImagingProgress): void => {
      const { tiles, seconds } = progress;
      if (!tiles) {
        roundBegan = seconds;
        options.onProgress?.(progress);
        return;
      }
      const left = ((seconds - roundBegan) * (tiles.count - tiles.done)) / tiles.done;
      const estimate = tiles.done > 0 ? `, about ${Math.ceil(left)} s left` : "";
      job.progress.show(
        `tile ${tiles.done + 1} of ${tiles.count} (${seconds.toFixed(1)} s${estimate})`,
      );
    };
    return solver({
      tolerance: TOLERANCE,
      ...options,
      weight,
      regularizer,
      smoothing,
      secondOrder,
      onProgress,
    });
  });
}

/** A result without its vectors. Reading the dual of a large picture would double its memory. */
export function figuresOf<Result extends ImagingResult>(
  result: Result,
): Omit<Result, "image" | "dual"> {
  const names = Object.keys(result).filter((name) => name !== "image" && name !== "dual");
  return Object.fromEntries(names.map((name) => [name, result[name as keyof Result]])) as Omit<
    Result,
    "image" | "dual"
  >;
}
