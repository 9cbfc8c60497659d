import { solve } from "@grpda/core";
import { minimize, stack } from "@grpda/model";
import { print, saveResults } from "../frame/output.js";
import { type CommonFlags, selected, subcommand } from "../frame/subcommand.js";
import { formatCount, formatRatio, formatSeconds, table } from "../frame/table.js";
import { median } from "../frame/timing.js";
import { ACCURACY, errorOf, exhibit, GALLERY, MODEL_NAMES, type ModelName } from "./gallery.js";

/** Processor time, so that the ratios hold on a busy machine too. */
function cpuSeconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Both forms start from plain arrays. The first, untimed run of each is the one that is checked. */
function measure(name: ModelName, repeats: number) {
  const model = exhibit(name);
  const inWords = (maxIterations?: number) => {
    const { variables, cost, constraints } = model.written();
    return { variables, result: minimize(cost, constraints, { maxIterations }) };
  };
  const { variables, result } = inWords();
  const { iterations: handIterations } = solve(model.problem());
  const runs = Array.from({ length: repeats }, () => ({
    hand: cpuSeconds(() => solve(model.problem())),
    words: cpuSeconds(inWords),
    compile: inWords(0).result.compileSeconds,
  }));
  const [hand, words, compile] = (["hand", "words", "compile"] as const).map((key) =>
    median(runs.map((run) => run[key])),
  );
  const error = errorOf(model, GALLERY[name].optimum, result.value(stack(variables)));
  const { solver, iterations, status } = result;
  return {
    name,
    solver,
    iterations,
    handIterations,
    hand,
    words,
    compile,
    isRight: status === "optimal" && error <= ACCURACY,
  };
}

export const modelling = subcommand(
  "modelling",
  "the gallery written in @grpda/model, against its hand-made forms",
).action((flags: CommonFlags) => {
  const results = selected(MODEL_NAMES, (name) => name, flags).map((name) =>
    measure(name, flags.quick ? 1 : 7),
  );
  const rows = results.map((one) => [
    one.name,
    one.isRight ? one.solver : "WRONG",
    formatCount(one.iterations),
    formatCount(one.handIterations),
    formatSeconds(one.compile),
    formatSeconds(one.words),
    formatSeconds(one.hand),
    formatRatio(one.words / one.hand),
  ]);
  print(
    table(
      ["Model", "Handed to", "Iterations", "By hand", "Compiling", "Time", "By hand", "Ratio"],
      rows,
    ),
  );
  saveResults(flags.out, "modelling", results);
  if (!results.every(({ isRight }) => isRight)) process.exitCode = 1;
});
