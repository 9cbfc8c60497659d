import { spawnSync } from "node:child_process";
import { inRepository } from "./paths.js";
import { timed } from "./timing.js";

export interface CommandRun<Result> {
  /** What --json printed. */
  readonly result: Result;
  readonly seconds: number;
  /** Of the whole process. Unlike `seconds`, it hardly depends on what else is running. */
  readonly cpuSeconds: number;
  /** The peak resident memory of the whole process, Node included. */
  readonly peakBytes: number;
}

/** Loaded ahead of the command, to report what it used on file descriptor 3. */
const PROBE = `import { writeSync } from "node:fs";
process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** Runs `grpda` as a user would, in a process of its own. `main` may name another build of it. */
export function runCommand<Result>(
  words: readonly string[],
  main = inRepository("apps", "cli", "dist", "main.js"),
): CommandRun<Result> {
  const probe = `data:text/javascript,${encodeURIComponent(PROBE)}`;
  const { value: child, seconds } = timed(() =>
    spawnSync(process.execPath, ["--import", probe, main, ...words, "--json"], {
      stdio: ["ignore", "pipe", "pipe", "pipe"],
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    }),
  );
  if (!child.stdout) throw new Error(`grpda ${words[0]} failed: ${child.error ?? child.stderr}`);
  const usage: NodeJS.ResourceUsage = JSON.parse(child.output[3] ?? "");
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { result: JSON.parse(child.stdout), seconds, cpuSeconds, peakBytes: 1024 * usage.maxRSS };
}
