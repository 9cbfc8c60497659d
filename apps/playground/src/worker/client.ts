import type { JobName, Reply, RequestOf } from "./jobs.js";
import SolverWorker from "./main.js?worker&inline";

/** The page's end of a worker. An idle worker is kept, for the code that it has compiled. */
export class WorkerClient {
  private worker: Worker | undefined;
  private isBusy = false;

  run<Name extends JobName>(
    name: Name,
    request: RequestOf<Name>,
    onReply: (reply: Reply<Name>) => void,
  ): void {
    this.cancel();
    this.worker ??= new SolverWorker();
    this.isBusy = true;
    this.worker.onmessage = ({ data }: MessageEvent<Reply<Name>>): void => {
      this.isBusy = "update" in data;
      onReply(data);
    };
    this.worker.onerror = ({ message }): void => {
      this.cancel();
      onReply({ failure: `The solver failed: ${message ?? "its worker could not start"}` });
    };
    this.worker.postMessage({ name, request });
  }

  /** A solve reads no messages, so the way to stop it is to end its worker. */
  cancel(): void {
    if (!this.worker || !this.isBusy) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }
}
