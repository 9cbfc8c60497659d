import type { ImagingOptions, ImagingProgress, ImagingResult } from "@grpda/problems";
import type { Job, Report } from "../frame/job.js";
import type { ModelFlags } from "./flags.js";
import type { Picture } from "./inputs.js";
import { SOLVERS } from "./solvers.js";

type Name = keyof typeof SOLVERS;
type Solver = (picture: Picture, options: ImagingOptions) => ImagingResult;

/** A result without its dual. Reading that of a large picture would double its memory. */
export type Answer<N extends Name = "denoise"> = Omit<ReturnType<(typeof SOLVERS)[N]>, "dual">;

/** At this relative gap a picture is typically within half of one of 256 levels of the optimum. */
const TOLERANCE = 1e-3;

/** Runs a solver with the flags that all imaging commands have, and shows how far its tiles are. */
export function solvePicture<N extends Name>(
  job: Job,
  { weight, regularizer, smoothing, secondOrder }: ModelFlags,
  name: N,
  picture: Picture,
  own: Parameters<(typeof SOLVERS)[N]>[1],
): Answer<N> {
  const result = job.solve(({ onProgress: onCheck, ...limits }) => {
    const onProgress = ({ tiles, ...check }: ImagingProgress): void => {
      if (tiles)
        job.progress.advance(`tile ${tiles.done + 1} of ${tiles.count}`, tiles.count - tiles.done);
      else onCheck?.(check);
    };
    const model = { weight, regularizer, smoothing, secondOrder, ...own };
    return (SOLVERS[name] as Solver)(picture, {
      tolerance: TOLERANCE,
      ...limits,
      ...model,
      onProgress,
    });
  });
  const kept = Object.keys(result).filter((key) => key !== "dual");
  return Object.fromEntries(kept.map((key) => [key, Reflect.get(result, key)])) as Answer<N>;
}

/** Prints the figures of an answer, and sets the exit code. */
export async function finish(
  job: Job,
  { image: _image, ...figures }: Answer,
  { json, lines }: Report,
): Promise<void> {
  await job.finish(figures, { json: { ...figures, ...json }, lines });
}
