import { solve } from "@grpda/core";
import { seriesCommand } from "../duels/command.js";
import { type Contest, clarabelSettings } from "../duels/duel.js";
import { positiveNumber, seed } from "../frame/subcommand.js";
import {
  ACCURACY,
  errorOf,
  exhibit,
  MODEL_NAMES,
  type ModelName,
  SPECTRAL,
  type Variation,
} from "./gallery.js";

function contest(name: ModelName, variation: Variation): Contest {
  const model = exhibit(name, variation);
  const { conic } = model;
  const optimum = model.optimum();
  return {
    solve(options) {
      const account = solve(model.problem(), options);
      return { account, answer: model.restored(account.x) };
    },
    peer: conic && (() => clarabelSettings(conic())),
    error: (x) => errorOf(model, optimum, x),
    accuracy: ACCURACY,
  };
}

export const gallery = seriesCommand<Required<Variation>>({
  name: "gallery",
  description: "race plain `solve` against Clarabel on ordinary models",
  peer: "Clarabel",
  shift: 0,
  entries: (flags) =>
    MODEL_NAMES.filter(
      (name) => (flags.seed === 1 && flags.size === 1) || !SPECTRAL.includes(name),
    ).map((name) => ({
      name,
      isQuick: ["mpc", "isotonic", "max-entropy"].includes(name),
      setUp: () => contest(name, flags),
    })),
})
  .option("--seed <seed>", "of the data", seed, 1)
  .option("--size <factor>", "multiplies the dimensions", positiveNumber, 1)
  .option(
    "--unit <factor>",
    "changes the units of x, the objective and the terms",
    positiveNumber,
    1,
  );
