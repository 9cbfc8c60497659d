import type { Highs, Model, OptionValue, Solution } from "highs";
import { loadHighs, type Program, toModelData } from "../../frame/highs.js";
import { timed } from "../../frame/timing.js";
import type { Contender, Setting } from "../race.js";

export type HighsOptions = Readonly<Record<string, OptionValue>>;

/** Whatever status it ends with, its answer is judged on its merits. It throws when it breaks down. */
function runToEnd(highs: Highs, model: Model): boolean {
  try {
    return model.run().modelStatus !== highs.constants.modelStatus.timeLimit;
  } catch {
    return false;
  }
}

/** Makes contenders of HiGHS's solvers on one program. Building the model is not timed. */
export async function highsOn(
  program: Program,
  answerOf: (solution: Solution) => Float64Array,
): Promise<(name: string, fixed: HighsOptions, ladder: readonly HighsOptions[]) => Contender> {
  const highs = await loadHighs();
  const data = toModelData(highs, program);
  const setting = (fixed: HighsOptions, options: HighsOptions): Setting => ({
    label:
      Object.entries(options)
        .map(([name, value]) => `${name} ${value}`)
        .join(", ") || "defaults",
    run: (timeLimit) =>
      highs.withModel(data, (model) => {
        model.options.set({ output_flag: false, time_limit: timeLimit, ...fixed, ...options });
        const { value: hasEnded, seconds } = timed(() => runToEnd(highs, model));
        return hasEnded ? { seconds, answer: answerOf(model.getSolution()) } : undefined;
      }),
  });
  return (name, fixed, ladder) => ({
    name: `HiGHS ${name}`,
    role: "peer",
    settings: ladder.map((options) => setting(fixed, options)),
  });
}
