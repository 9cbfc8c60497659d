import { type FeatureMatrix, readFeatures, readModel, toLinearModel, writeCsv } from "@grpda/io";
import { type LinearModel, predict } from "@grpda/problems";
import { readInput } from "../frame/input-file.js";
import { checkOutputs, writeOutput } from "../frame/output-file.js";
import { rowOptions } from "../frame/reading-flags.js";
import { note, printable, toJson } from "../frame/terminal.js";
import type { PredictFlags } from "./flags.js";

type Cell = string | number;

/** For two classes, the probability of the second. For more, a list of all for each row. */
function probabilitiesOf(
  model: LinearModel,
  { X, offset }: FeatureMatrix,
): Float64Array | Float64Array[] | undefined {
  if (model.loss !== "logistic" && model.loss !== "multinomial") return undefined;
  const all = predict(model, X, { type: "probability", offset });
  const count = model.labels?.length;
  return count
    ? Array.from({ length: X.rows }, (_, i) => all.subarray(i * count, (i + 1) * count))
    : all;
}

/** The named columns that are present, as CSV with each text passed through `show`. */
function toCsv(
  columns: [string, ArrayLike<Cell> | undefined][],
  show: (text: string) => string,
): string {
  const present = columns.flatMap(([name, cells]) => (cells ? [{ name, cells }] : []));
  function* rows(): Generator<Cell[]> {
    yield present.map(({ name }) => show(name));
    for (let i = 0; i < present[0].cells.length; i++) {
      yield present
        .map(({ cells }) => cells[i])
        .map((cell) => (typeof cell === "string" ? show(cell) : cell));
    }
  }
  return writeCsv(rows());
}

export async function runPredict(
  modelFile: string,
  file: string,
  flags: PredictFlags,
): Promise<void> {
  checkOutputs([flags.out], [modelFile, file]);
  const [saved, model] = await readInput(modelFile, (input) => {
    const contents = readModel(input);
    return [contents, toLinearModel(contents)] as const;
  });
  const features = await readInput(file, (input) => readFeatures(input, saved, rowOptions(flags)));
  const { X, offset, rowNames, notes } = features;
  notes.forEach(note);
  const { target, classes } = saved;
  const predictions = Array.from(
    predict(model, X, { offset }),
    (value) => classes?.[value] ?? value,
  );
  const probabilities = probabilitiesOf(model, features);
  const shares: [string, ArrayLike<Cell> | undefined][] = Array.isArray(probabilities)
    ? (classes ?? []).map((name, c) => [
        `probability of ${name}`,
        probabilities.map((row) => row[c]),
      ])
    : [[`probability of ${classes?.[1]}`, probabilities]];
  // Once rows are dropped, only its line ties a prediction to its row.
  const lines = flags.dropMissing || flags.missing === "drop" ? features.lines : undefined;
  const columns: Parameters<typeof toCsv>[0] = [
    ["line", lines],
    ["row", rowNames],
    [target, predictions],
    ...shares,
  ];
  if (flags.out) await writeOutput(flags.out, toCsv(columns, String));
  if (flags.json) {
    process.stdout.write(
      toJson({ target, classes, predictions, probabilities, rowNames, lines, notes }),
    );
  } else if (!flags.out) process.stdout.write(toCsv(columns, printable));
}
