// Starts workers in Node or in a browser, with no import and no file of their own.
import { claimParts, type Setup, serve } from "./work-queue.js";

export interface Stoppable {
  terminate(): unknown;
}

interface NodeWorker extends Stoppable {
  on(event: "error", listener: () => void): void;
  unref(): void;
}

interface NodeModules {
  os: { availableParallelism(): number };
  worker_threads: { Worker: new (source: string, options: object) => NodeWorker };
}

function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const host = globalThis as { process?: { getBuiltinModule?(name: Name): NodeModules[Name] } };
  return host.process?.getBuiltinModule?.(name);
}

export function coreCount(): number {
  return nodeModule("os")?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

/** A worker that does not keep the process alive. If it fails, now or later, it claims no parts. */
export function startWorker(setup: Setup): Stoppable | undefined {
  const start = `((setup) => (${serve})(setup, ${claimParts}))`;
  try {
    const threads = nodeModule("worker_threads");
    if (threads) {
      const source = `${start}(process.getBuiltinModule("worker_threads").workerData)`;
      // The process's own flags and preloads are not meant for this worker.
      const options = { eval: true, workerData: setup, execArgv: [], env: {} };
      const worker = new threads.Worker(source, options);
      worker.on("error", () => {});
      worker.unref();
      return worker;
    }
    const source = `onmessage = (event) => ${start}(event.data)`;
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(url);
    URL.revokeObjectURL(url);
    worker.onerror = (event): void => event.preventDefault();
    worker.postMessage(setup);
    return worker;
  } catch {
    return undefined;
  }
}
