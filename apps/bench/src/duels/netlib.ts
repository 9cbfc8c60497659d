import { linearProgram } from "@grpda/problems";
import { DATA_FOLDER } from "../frame/paths.js";
import { positiveNumber } from "../frame/subcommand.js";
import { programError } from "../lp/check.js";
import { listInstances, type UnnamedModel } from "../lp/instances.js";
import { loadSolver } from "../lp/solvers.js";
import { seriesCommand } from "./command.js";
import type { Contest } from "./duel.js";
import { PROGRAM_SHIFT } from "./report.js";

interface Flags {
  readonly data: string;
  readonly tolerance: number;
  readonly large?: boolean;
}

function contest(model: UnnamedModel, optimum: number, tolerance: number): Contest {
  return {
    solve(options) {
      const account = linearProgram(model, { ...options, tolerance });
      return { account, answer: account.x };
    },
    async peer() {
      const simplex = (await loadSolver("highs-simplex"))(model);
      const run = (timeLimit: number): Float64Array | undefined => {
        const { status, x } = simplex({ tolerance, timeLimit });
        return status === "optimal" ? x : undefined;
      };
      return [{ label: "defaults", run }];
    },
    error: (x) => programError(model, optimum, x),
    accuracy: 10 * tolerance,
  };
}

export const netlib = seriesCommand<Flags>({
  name: "netlib",
  description: "race `linearProgram` against the simplex method of HiGHS",
  peer: "HiGHS simplex",
  shift: PROGRAM_SHIFT,
  entries: ({ data, tolerance, large }) =>
    listInstances(data, [large ? "large" : "netlib"]).map((instance) => ({
      name: instance.name,
      isQuick: instance.nonzeros < 1000,
      setUp: () => contest(instance.read(), instance.objective ?? Number.NaN, tolerance),
    })),
})
  .option("--data <folder>", "the folder that holds lp/reference.json", DATA_FOLDER)
  .option("--tolerance <T>", "the relative accuracy", positiveNumber, 1e-6)
  .option("--large", "run the large programs instead");
