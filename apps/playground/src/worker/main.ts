import { InputError } from "@grpda/core";
import { JOBS, type JobName } from "./jobs.js";

type Job = (request: unknown, report: (update: unknown) => void) => unknown;

self.onmessage = async ({ data }: MessageEvent<{ name: JobName; request: unknown }>) => {
  try {
    const job = JOBS[data.name] as Job;
    postMessage({ result: await job(data.request, (update) => postMessage({ update })) });
  } catch (error) {
    const failure = error instanceof InputError ? error.message : `The solver failed: ${error}`;
    postMessage({ failure });
  }
};
