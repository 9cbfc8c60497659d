import { Worker } from "node:worker_threads";

/** A solve that is over sooner is not worth a thread. Until then, Ctrl-C just ends the process. */
const PATIENCE_MILLISECONDS = 200;

const State = { starting: 0, listening: 1, closing: 2, closed: 3, heard: 4 };

/** Signals reach a thread in one way alone: they break off a script that `vm` runs. */
const LISTENER = `
const state = process.getBuiltinModule("worker_threads").workerData;
const wait = () => Atomics.wait(state, 0, ${State.listening});
if (Atomics.compareExchange(state, 0, ${State.starting}, ${State.listening}) === ${State.starting}) {
  let end = ${State.closed};
  try {
    process.getBuiltinModule("vm").runInNewContext("wait()", { wait }, { breakOnSigint: true });
  } catch {
    end = ${State.heard};
  }
  Atomics.store(state, 0, end);
  Atomics.notify(state, 0);
}`;

/** Hears one Ctrl-C while the main thread is busy. A second ends the process, as usual. */
export class Interrupt {
  private readonly state = new Int32Array(new SharedArrayBuffer(4));
  private readonly due = performance.now() + PATIENCE_MILLISECONDS;
  private hasStarted = false;

  get isHeard(): boolean {
    if (!this.hasStarted && performance.now() >= this.due) {
      this.hasStarted = true;
      const listener = new Worker(LISTENER, { eval: true, workerData: this.state, execArgv: [] });
      listener.on("error", () => {}).unref();
    }
    return Atomics.load(this.state, 0) === State.heard;
  }

  /** Waits for the listener to let go of the signal. Returns whether it heard one. */
  close(): boolean {
    const { state } = this;
    Atomics.compareExchange(state, 0, State.starting, State.closed);
    Atomics.compareExchange(state, 0, State.listening, State.closing);
    Atomics.notify(state, 0);
    Atomics.wait(state, 0, State.closing);
    return Atomics.load(state, 0) === State.heard;
  }
}
