import { linearProgram, quadraticProgram } from "@grpda/problems";
import { expect, it } from "vitest";
import { plantedProgram } from "../src/instances/programs.js";

// More rows bind than variables are positive, and no point is strictly inside the bounds.
it.each([
  ["linear", 2000],
  ["linear", 3000],
  ["quadratic", 100],
  ["quadratic", 300],
  ["quadratic", 3000],
])("a degenerate %s program of %d rows reaches its planted optimum", (kind, rows) => {
  const { model, objective } = plantedProgram({ rows, columns: 2 * rows }, kind === "quadratic");
  const options = { maxIterations: 2000 };
  const result =
    kind === "linear"
      ? linearProgram({ ...model, Q: undefined }, options)
      : quadraticProgram(model, options);
  expect(result.status).toBe("optimal");
  expect(Math.abs(result.objective / objective - 1)).toBeLessThan(1e-6);
});
