import {
  type FeatureOptions,
  readFeatures,
  type SavedModel,
  toLinearModel,
  writeCsv,
  writeModel,
} from "@grpda/io";
import { predict } from "@grpda/problems";
import { readSource, type Source } from "../worker/read-source.js";

/** A file for the user to keep. */
export interface Download {
  text: string;
  notes: string[];
}

/** In the worker, so that the page itself needs none of the library. */
export const saveModel = (saved: SavedModel): Download => ({ text: writeModel(saved), notes: [] });

/** A prediction for each row, as CSV, beside the line of the file that it belongs to. */
export async function predictRows(request: {
  source: Source;
  saved: SavedModel;
  options: FeatureOptions;
}): Promise<Download> {
  const { source, saved, options } = request;
  const { X, offset, lines, notes } = await readSource(source, (input) =>
    readFeatures(input, saved, options),
  );
  const model = toLinearModel(saved);
  const { classes = [], target } = saved;
  const likely =
    model.loss === "multinomial" ? classes : model.loss === "logistic" ? classes.slice(1) : [];
  const shares = likely.length > 0 ? predict(model, X, { type: "probability", offset }) : [];
  const rows = Array.from(predict(model, X, { offset }), (value, i) => [
    lines?.[i] ?? i + 1,
    classes[value] ?? value,
    ...shares.slice(i * likely.length, (i + 1) * likely.length),
  ]);
  const header = [
    lines ? "line" : "row",
    target,
    ...likely.map((name) => `probability of ${name}`),
  ];
  return { text: writeCsv([header, ...rows]), notes };
}
