import { print } from "../frame/output.js";
import { type CommonFlags, positiveInteger, subcommand } from "../frame/subcommand.js";
import { formatCount, table } from "../frame/table.js";
import { vector } from "../instances/arrays.js";
import { disguisedFit, judgeFit } from "./fits.js";
import { loadLibrary, OWN_LIBRARY } from "./library.js";

const VERDICTS = ["solved", "limit", "wrong"] as const;

export const disguisedFits = subcommand("disguised-fits", "judge fits to small tables in disguise")
  .option("--count <N>", "how many seeds to run", positiveInteger, 6000)
  .option("--library <folder>", "judge another checkout, which has been built")
  .action(async (flags: CommonFlags & { count: number; library?: string }) => {
    const { fit } = flags.library ? await loadLibrary(flags.library) : OWN_LIBRARY;
    const judged = vector(flags.quick ? 300 : flags.count, (seed) => ({
      seed,
      puzzle: disguisedFit(seed),
    }))
      .map(({ seed, puzzle }) => ({ seed, puzzle, kinds: [puzzle.loss, ...puzzle.disguises] }))
      .filter(({ kinds }) => flags.filter?.test(kinds.join(", ")) ?? true)
      .map((one) => ({ ...one, ...judgeFit(one.puzzle, fit) }));
    const misses = judged.filter(({ verdict }) => verdict !== "solved").slice(0, 20);
    const lines = misses.map(
      ({ seed, kinds, verdict, reason }) => `${seed} (${kinds.join(", ")}) ${verdict}: ${reason}`,
    );
    const rows = [...new Set(judged.flatMap(({ kinds }) => kinds))]
      .sort()
      .concat("All")
      .map((kind) => {
        const own = judged.filter(({ kinds }) => kind === "All" || kinds.includes(kind));
        return [
          kind,
          ...VERDICTS.map((name) =>
            formatCount(own.filter(({ verdict }) => verdict === name).length),
          ),
        ];
      });
    print(lines.join("\n"), table(["Loss or disguise", ...VERDICTS], rows));
    if (judged.some(({ verdict }) => verdict === "wrong")) process.exitCode = 1;
  });
