import { WorkerClient } from "../worker/client.js";
import type { JobName, RequestOf, ResultOf, UpdateOf } from "../worker/jobs.js";
import { type Content, element, find } from "./dom.js";
import type { Verdict } from "./verdict.js";

type State = "running" | "certified" | "uncertified" | "cancelled" | "failed";

interface Handlers<Name extends JobName> {
  headline: string;
  /** May return a line about the progress. */
  onUpdate?(update: UpdateOf<Name>): string | undefined;
  /** Returns the verdict, or starts another job. */
  onResult(result: ResultOf<Name>): Verdict | undefined;
}

/** Milliseconds without a change before typing or dragging starts a solve. */
const PAUSE = 150;

/** A panel's one job at a time, with the status line and the button that cancels it. */
export class Activity {
  private readonly client = new WorkerClient();
  private readonly headline = element("p", { className: "verdict", role: "status" });
  private readonly detail = element("p", { className: "detail" });
  private readonly button = element("button", { type: "button" });
  private readonly panel: HTMLElement;
  private readonly solve: () => void;
  private readonly render: (message: string) => Content[];
  private timer: ReturnType<typeof setTimeout> | undefined;

  /**
   * @param solve Starts the job that the panel's controls describe.
   * @param render Makes more than text of a headline.
   */
  constructor(
    panel: HTMLElement,
    solve: () => void,
    render = (message: string): Content[] => [message],
  ) {
    this.render = render;
    this.panel = panel;
    this.solve = solve;
    find(panel, ".activity").append(this.headline, this.button, this.detail);
    this.button.onclick = (): void => (this.isRunning ? this.cancel() : solve());
    addEventListener("keydown", ({ key }) => {
      if (key === "Escape" && this.isRunning && !panel.hidden) this.cancel();
    });
  }

  /** Starts a job in place of the one that is running. */
  run<Name extends JobName>(name: Name, request: RequestOf<Name>, handlers: Handlers<Name>): void {
    clearTimeout(this.timer);
    this.show("running", handlers.headline);
    this.client.run(name, request, (reply) => {
      if ("update" in reply) {
        const progress = handlers.onUpdate?.(reply.update);
        if (progress !== undefined) this.detail.textContent = progress;
      } else if ("failure" in reply) {
        this.show("failed", reply.failure);
      } else {
        const verdict = handlers.onResult(reply.result);
        if (!verdict) return;
        const state = verdict.isCertified ? "certified" : "uncertified";
        this.show(state, verdict.headline, verdict.detail);
      }
    });
  }

  /** Ends the job that is running, and says what the next one waits for. */
  wait(headline: string): void {
    this.stop();
    this.show("running", headline);
  }

  /** Solves once the controls have come to rest. */
  solveSoon(): void {
    this.wait("Solving…");
    this.timer = setTimeout(this.solve, PAUSE);
  }

  private get isRunning(): boolean {
    return this.panel.dataset.state === "running";
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.client.cancel();
  }

  private cancel(): void {
    this.stop();
    this.show("cancelled", "Cancelled");
  }

  private show(state: State, headline: string, detail = ""): void {
    this.panel.dataset.state = state;
    this.headline.replaceChildren(...this.render(headline));
    this.detail.textContent = detail;
    // One button with two meanings keeps the keyboard's focus where it is.
    this.button.textContent = state === "running" ? "Cancel" : "Run again";
  }
}
