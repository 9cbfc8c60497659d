import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { PlainMatrix } from "../../instances/matrix.js";
import { type Attempt, type Contender, Missing } from "../race.js";
import { Interpreter } from "./interpreter.js";
import {
  environmentFor,
  findPackage,
  type Installation,
  PACKAGES,
  type PackageName,
} from "./packages.js";

/** A solver in one of the scripts, with the values of its one setting from loose to tight. */
export interface ScriptedSolver {
  readonly name: string;
  readonly package: PackageName;
  /** The script's name for it. */
  readonly key: string;
  readonly values: readonly number[];
  label(value: number): string;
}

/** OpenBLAS's threads spin for a while after a call, which would slow whoever runs next. */
const COOLING_MILLISECONDS = 60;

/** The peers that run in Python and R. Data go to them as files of doubles, outside the timing. */
export class Rivals {
  private readonly installations = new Map<PackageName, Installation | undefined>();
  private readonly interpreters = new Map<string, Interpreter>();
  private readonly scratch = mkdtempSync(join(tmpdir(), "grpda-bench-"));
  private folder: string | undefined;
  private problems = 0;

  /** The versions of the packages that have been used. */
  get versions(): string[] {
    return [...this.installations].flatMap(([name, found]) =>
      found ? `${name} ${found.version}` : [],
    );
  }

  /** Makes a matrix and some named vectors the problem that the solvers work on. */
  share(K: PlainMatrix, vectors: Readonly<Record<string, ArrayLike<number>>>): void {
    if (this.folder) rmSync(this.folder, { recursive: true });
    this.folder = join(this.scratch, String(++this.problems));
    mkdirSync(this.folder);
    const { rows, columns, ...entries } = K;
    const arrays = { shape: [rows, columns], ...entries, ...vectors };
    for (const [name, array] of Object.entries<ArrayLike<number>>(arrays)) {
      writeFileSync(join(this.folder, name), new Float64Array(array));
    }
  }

  contender(solver: ScriptedSolver, threads: number): Contender {
    const settings = solver.values.map((value) => ({
      label: solver.label(value),
      run: (timeLimit: number) => this.run(solver, value, threads, timeLimit),
    }));
    return { name: solver.name, role: "peer", settings };
  }

  /** The next solve of each peer is in a fresh process. */
  restart(): void {
    for (const interpreter of this.interpreters.values()) interpreter.close();
  }

  close(): void {
    this.restart();
    rmSync(this.scratch, { recursive: true, force: true });
  }

  private async run(
    solver: ScriptedSolver,
    value: number,
    threads: number,
    timeLimit: number,
  ): Promise<Attempt | undefined> {
    const { folder } = this;
    if (!folder) throw new Error("No problem has been shared");
    const request = [solver.key, folder, String(value)];
    const seconds = await this.interpreter(solver.package, threads).request(request, timeLimit);
    if (seconds === undefined) return undefined;
    if (threads > 1) await sleep(COOLING_MILLISECONDS);
    const bytes = new Uint8Array(readFileSync(join(folder, "answer")));
    return { seconds, answer: new Float64Array(bytes.buffer) };
  }

  private interpreter(name: PackageName, threads: number): Interpreter {
    if (!this.installations.has(name)) this.installations.set(name, findPackage(name));
    const found = this.installations.get(name);
    if (!found) throw new Missing(PACKAGES[name].advice);
    const key = `${name} on ${threads}`;
    const interpreter =
      this.interpreters.get(key) ?? new Interpreter(found.command, environmentFor(name, threads));
    this.interpreters.set(key, interpreter);
    return interpreter;
  }
}
