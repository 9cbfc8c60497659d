import { spawnSync } from "node:child_process";
import { inRepository } from "../frame/paths.js";
import { timed } from "../frame/timing.js";

export interface Measurement {
  readonly status: string;
  /** From the start of the process to the start of the fit. */
  readonly loadSeconds: number;
  readonly fitSeconds: number;
  /** Of the whole process. Unlike the other two, it hardly depends on what else is running. */
  readonly cpuSeconds: number;
  /** The peak resident memory of the whole process, Node included. */
  readonly peakBytes: number;
}

/** Loaded ahead of the command, to report what it used on file descriptor 3. */
const PROBE = `import { writeSync } from "node:fs";
process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** Runs `grpda fit` on a file, as a user would, in a process of its own. */
export function measureFit(path: string, flags: readonly string[]): Measurement {
  const probe = `data:text/javascript,${encodeURIComponent(PROBE)}`;
  const command = [inRepository("apps", "cli", "dist", "main.js"), "fit", path, ...flags, "--json"];
  const { value: child, seconds } = timed(() =>
    spawnSync(process.execPath, ["--import", probe, ...command], {
      stdio: ["ignore", "pipe", "pipe", "pipe"],
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    }),
  );
  if (!child.stdout) throw new Error(`grpda fit failed: ${child.error ?? child.stderr}`);
  const result = JSON.parse(child.stdout);
  const fitSeconds = result.crossValidation?.seconds ?? result.seconds;
  const usage: NodeJS.ResourceUsage = JSON.parse(child.output[3] ?? "");
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  const peakBytes = 1024 * usage.maxRSS;
  return {
    status: result.status,
    loadSeconds: seconds - fitSeconds,
    fitSeconds,
    cpuSeconds,
    peakBytes,
  };
}
