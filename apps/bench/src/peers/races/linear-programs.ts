import { linearProgram } from "@grpda/problems";
import { checkAnswer } from "../../lp/check.js";
import { type Instance, listInstances } from "../../lp/instances.js";
import type { Field } from "../race.js";
import { highsOn } from "../rivals/highs.js";
import { ours, type Race, type Work } from "../work.js";

const TOLERANCE = 1e-6;

/**
 * An answer is x. A first-order solver's tolerance bounds its residuals, not its objective, so the
 * check is looser than the tolerance; and a peer may tighten the tolerance, but not loosen it.
 */
async function programField(instance: Instance): Promise<Field> {
  const model = instance.read();
  const highs = await highsOn(model, ({ colValue }) => colValue);
  const tolerances = [TOLERANCE, 1e-7, 1e-8].map((value) => ({ kkt_tolerance: value }));
  return {
    contenders: [
      ...ours(
        1,
        (limits) => linearProgram(model, { tolerance: TOLERANCE, ...limits }),
        ({ x }) => x,
      ),
      ...["pdlp", "hipdlp"].map((solver) => highs(solver, { solver }, tolerances)),
    ],
    accuracy: 100 * TOLERANCE,
    error(x) {
      const { verdict, objectiveError } = checkAnswer(
        instance,
        model,
        { status: "optimal", x },
        TOLERANCE,
      );
      return verdict === "solved" ? (objectiveError ?? Infinity) : Infinity;
    },
  };
}

function races(dataFolder: string): Race[] {
  return listInstances(dataFolder, ["netlib", "large"]).map((instance) => ({
    name: instance.name,
    isQuick: instance.nonzeros < 1000,
    timeFactor: instance.group === "large" ? 5 : 1,
    setUp: () => programField(instance),
  }));
}

export function linearPrograms(dataFolder: string): Work {
  return {
    name: "lp",
    title: "Linear programs at 1e-6, geometric mean shifted by 10 ms",
    atLeast: 1,
    aim: 3,
    // Every solver's time counts towards its mean, so none is given up on early.
    rules: { timeLimit: 3, patience: Infinity, rounds: 3, budget: 0.2 },
    shift: 0.01,
    races: races(dataFolder),
  };
}
