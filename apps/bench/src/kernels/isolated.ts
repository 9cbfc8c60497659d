import { execFileSync } from "node:child_process";
import { type Command, Option } from "commander";
import { progress, saveResults } from "../frame/output.js";
import { type CommonFlags, selected, subcommand } from "../frame/subcommand.js";

/** A measurement of memory, which means something only in a process of its own. */
export interface Trial<Result> {
  readonly name: string;
  run(): Result;
}

interface Flags extends CommonFlags {
  readonly trial?: string;
}

export type Named<Result> = Result & { readonly name: string };

/** A subcommand that starts itself once for each trial, and reports their results. */
export function isolatedTrials<Result>(
  name: string,
  description: string,
  trialsOf: (quick: boolean) => readonly Trial<Result>[],
  report: (results: readonly Named<Result>[]) => void,
): Command {
  return subcommand(name, description)
    .addOption(new Option("--trial <index>").hideHelp())
    .action((flags: Flags) => {
      const trials = trialsOf(flags.quick ?? false);
      if (flags.trial !== undefined) {
        process.stdout.write(JSON.stringify(trials[Number(flags.trial)].run()));
        return;
      }
      const results = selected(trials, (trial) => trial.name, flags).map((trial) => {
        progress(trial.name);
        const command = [process.argv[1], name, "--trial", String(trials.indexOf(trial))];
        if (flags.quick) command.push("--quick");
        const output = execFileSync(process.execPath, command, { encoding: "utf8" });
        return { name: trial.name, ...(JSON.parse(output) as Result) };
      });
      saveResults(flags.out, name, results);
      report(results);
    });
}

/** The most memory that this process has had resident so far, in bytes. */
export function peakBytes(): number {
  return 1024 * process.resourceUsage().maxRSS;
}
