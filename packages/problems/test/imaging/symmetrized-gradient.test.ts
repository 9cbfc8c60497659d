import { checkAdjoint } from "@grpda/linalg";
import { expect, test } from "vitest";
import { symmetrizedGradient } from "../../src/imaging/models/symmetrized-gradient.js";

test("the symmetrised gradient has its adjoint", () => {
  for (const [width, height] of [
    [1, 5],
    [5, 1],
    [2, 2],
    [6, 4],
  ]) {
    expect(() => checkAdjoint(symmetrizedGradient({ width, height, channels: 2 }))).not.toThrow();
  }
});
