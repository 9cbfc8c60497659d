import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { createInterface } from "node:readline";

/**
 * A Python or R process that stays up between solves, so that no solve pays for starting it.
 * A request is one line. The script answers "started" once its data are loaded, and then the
 * seconds that the solver took by its own clock.
 */
export class Interpreter {
  private readonly command: readonly string[];
  private readonly environment: NodeJS.ProcessEnv;
  private child: ChildProcessWithoutNullStreams | undefined;
  private lines: AsyncIterator<string> | undefined;
  private complaints = "";

  constructor(command: readonly string[], environment: NodeJS.ProcessEnv) {
    this.command = command;
    this.environment = environment;
  }

  /** The solver's seconds. A solver that outlasts the limit cannot be asked to stop, so it is ended. */
  async request(fields: readonly string[], timeLimit: number): Promise<number | undefined> {
    const child = this.child ?? this.start();
    child.stdin.write(`${fields.join("\t")}\n`);
    await this.line();
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), 1000 * timeLimit + 50);
    });
    const reply = await Promise.race([this.line(), late]).finally(() => clearTimeout(timer));
    if (reply === undefined) this.close();
    return reply === undefined ? undefined : Number(reply);
  }

  close(): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }

  private start(): ChildProcessWithoutNullStreams {
    const [program, ...rest] = this.command;
    const child = spawn(program, rest, { env: this.environment });
    this.complaints = "";
    child.stderr.on("data", (chunk) => {
      this.complaints += chunk;
    });
    // A script that has died is reported by `line`, with what it wrote.
    child.stdin.on("error", () => {});
    this.lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    this.child = child;
    return child;
  }

  private async line(): Promise<string> {
    const next = await this.lines?.next();
    if (next && !next.done) return next.value;
    throw new Error(`${this.command.join(" ")} ended without an answer\n${this.complaints}`);
  }
}
