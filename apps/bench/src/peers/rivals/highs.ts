import type { MpsModel } from "@grpda/io";
import type { Highs, Model, ModelData, OptionValue, Solution } from "highs";
import { timed } from "../../frame/timing.js";
import type { Contender, Setting } from "../race.js";

/** min c·x + constant, with bounds on Ax and on x. */
export type Program = Pick<
  MpsModel,
  "c" | "constant" | "A" | "rowLower" | "rowUpper" | "lower" | "upper"
>;

export type HighsOptions = Readonly<Record<string, OptionValue>>;

let loading: Promise<Highs> | undefined;

export function loadHighs(): Promise<Highs> {
  // Its first-order solvers print even when output is off.
  loading ??= import("highs").then(({ default: load }) => load({ print: () => {} }));
  return loading;
}

/** The version, if HiGHS has been used. */
export async function highsVersions(): Promise<string[]> {
  return loading ? [`HiGHS ${(await loading).version.string} in WebAssembly`] : [];
}

export function toModelData({
  c,
  constant,
  A,
  rowLower,
  rowUpper,
  lower,
  upper,
}: Program): ModelData {
  const { rows: numRows, columns: numCols, rowIndices, columnIndices } = A;
  const order = Array.from(A.values, (_, k) => k).sort(
    (a, b) => columnIndices[a] - columnIndices[b],
  );
  const starts = new Int32Array(numCols + 1);
  for (const k of order) starts[columnIndices[k] + 1]++;
  for (let j = 0; j < numCols; j++) starts[j + 1] += starts[j];
  const indices = Int32Array.from(order, (k) => rowIndices[k]);
  const values = Float64Array.from(order, (k) => A.values[k]);
  const matrix = { format: "csc", numRows, numCols, starts, indices, values } as const;
  const bounds = { colLower: lower, colUpper: upper, rowLower, rowUpper };
  return { numRows, numCols, offset: constant, colCost: c, ...bounds, matrix };
}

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
  const data = toModelData(program);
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
