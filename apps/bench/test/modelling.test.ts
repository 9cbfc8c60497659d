import { solve } from "@grpda/core";
import { minimize, stack } from "@grpda/model";
import { expect, test } from "vitest";
import { ACCURACY, errorOf, exhibit, GALLERY, MODEL_NAMES } from "../src/gallery/gallery.js";

function inWords(model) {
  const { variables, cost, constraints } = model.written();
  const result = minimize(cost, constraints);
  expect(result.status).toBe("optimal");
  return { result, x: result.value(stack(variables)) };
}

test.each(MODEL_NAMES)("%s, written in @grpda/model, reaches its optimum", (name) => {
  const model = exhibit(name);
  const { result, x } = inWords(model);
  expect(errorOf(model, GALLERY[name].optimum, x)).toBeLessThan(ACCURACY);
  expect(Math.abs(result.objective / GALLERY[name].optimum - 1)).toBeLessThan(ACCURACY);
});

test.each(MODEL_NAMES)(
  "a smaller %s agrees with its hand-made form, in as few iterations",
  (name) => {
    const model = exhibit(name, { seed: 2, size: 0.25 });
    const { result, x } = inWords(model);
    const byHand = solve(model.problem());
    expect(errorOf(model, byHand.objective, x)).toBeLessThan(ACCURACY);
    // The iterations of a program's solver are of another kind, so `pnpm bench modelling` compares times.
    if (result.solver === "solve")
      expect(result.iterations).toBeLessThanOrEqual(1.5 * byHand.iterations);
  },
);
