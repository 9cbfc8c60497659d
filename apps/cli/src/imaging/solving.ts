import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { InputError, type Raster } from "@grpda/io";
import type { ImagingOptions, ImagingProgress, ImagingResult } from "@grpda/problems";
import { ExitCode } from "../frame/exit-code.js";
import type { Job, Report } from "../frame/job.js";
import type { ModelFlags } from "./flags.js";
import { SOLVERS } from "./solvers.js";

type Name = keyof typeof SOLVERS;
type Solver = (picture: Raster, options: ImagingOptions) => ImagingResult;

/** A result without its dual. Reading that of a large picture would double its memory. */
export type Answer<N extends Name = "denoise"> = Omit<ReturnType<(typeof SOLVERS)[N]>, "dual">;

interface Task {
  readonly name: Name;
  readonly picture: Raster;
  readonly options: ImagingOptions;
}

/** The picture is lent to the thread, and comes back with the answer. */
type Reply =
  | { progress: ImagingProgress }
  | { answer: Answer; data: Float64Array }
  | { refusal: [argument: string, message: string] };

/** At this relative gap a picture is typically within half of one of 256 levels of the optimum. */
const TOLERANCE = 1e-3;
/** With fewer samples a solve is over in moments, and not worth a thread. */
const FEWEST_IN_A_THREAD = 2 ** 13;

function solve({ name, picture, options }: Task, watch: ImagingOptions): Answer {
  const result = (SOLVERS[name] as Solver)(picture, { ...options, ...watch });
  const kept = Object.keys(result).filter((key) => key !== "dual");
  return Object.fromEntries(kept.map((key) => [key, Reflect.get(result, key)])) as Answer;
}

/** Only an idle main thread hears Ctrl-C. The first asks for the answer so far, and a second ends the process. */
function solveInThread(
  task: Task,
  onProgress: (progress: ImagingProgress) => void,
): Promise<Answer> {
  const interrupted = new Int32Array(new SharedArrayBuffer(4));
  const interrupt = (): void => void Atomics.store(interrupted, 0, 1);
  process.once("SIGINT", interrupt);
  const transferList = [task.picture.data.buffer as ArrayBuffer];
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { task, interrupted },
    transferList,
    execArgv: [],
  });
  return new Promise<Answer>((resolve, reject) => {
    worker.on("error", reject);
    worker.on("message", (reply: Reply) => {
      if ("progress" in reply) onProgress(reply.progress);
      else if ("refusal" in reply) reject(new InputError(...reply.refusal));
      else {
        Object.assign(task.picture, { data: reply.data });
        resolve(reply.answer);
      }
    });
  }).finally(() => {
    process.off("SIGINT", interrupt);
    return worker.terminate();
  });
}

function serve({ task, interrupted }: { task: Task; interrupted: Int32Array }): void {
  const send = (reply: Reply, ...arrays: Float64Array[]): void =>
    parentPort?.postMessage(reply, [...new Set(arrays.map(({ buffer }) => buffer as ArrayBuffer))]);
  try {
    const answer = solve(task, {
      onProgress: (progress) => send({ progress }),
      stop: () => Atomics.load(interrupted, 0) === 1,
    });
    send({ answer, data: task.picture.data }, answer.image.data, task.picture.data);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ refusal: [error.argument, error.message] });
  }
}

if (!isMainThread && workerData?.interrupted) serve(workerData);

/** Runs a solver with the flags that all imaging commands have, and shows how far its tiles are. */
export async function solvePicture<N extends Name>(
  job: Job,
  { weight, regularizer, smoothing, secondOrder }: ModelFlags,
  name: N,
  picture: Raster,
  own: Parameters<(typeof SOLVERS)[N]>[1],
): Promise<Answer<N>> {
  const { onProgress: onCheck, ...limits } = job.options;
  const options = {
    tolerance: TOLERANCE,
    ...limits,
    weight,
    regularizer,
    smoothing,
    secondOrder,
    ...own,
  };
  let roundBegan = 0;
  const onProgress = (progress: ImagingProgress): void => {
    const { tiles, seconds } = progress;
    if (!tiles) {
      roundBegan = seconds;
      onCheck?.(progress);
      return;
    }
    const left = ((seconds - roundBegan) * (tiles.count - tiles.done)) / tiles.done;
    const estimate = tiles.done > 0 ? `, about ${Math.ceil(left)} s left` : "";
    job.progress.show(
      `tile ${tiles.done + 1} of ${tiles.count} (${seconds.toFixed(1)} s${estimate})`,
    );
  };
  const task = { name, picture, options };
  try {
    const isBrief = picture.data.length < FEWEST_IN_A_THREAD;
    return (
      isBrief ? solve(task, { onProgress }) : await solveInThread(task, onProgress)
    ) as Answer<N>;
  } finally {
    job.progress.clear();
  }
}

/** Prints the figures of an answer, and sets the exit code. */
export async function finish(
  job: Job,
  { image: _image, ...figures }: Answer,
  { json, lines }: Report,
): Promise<void> {
  await job.finish(figures, { json: { ...figures, ...json }, lines });
  if (figures.status === "stopped") process.exitCode = ExitCode.interrupted;
}
