import { expect, test } from "vitest";
import { fitScale } from "../src/plot/scale.js";

test.each([
  [{}, [-1, 1], "-1 -0.5 0 0.5 1"],
  [{ isCount: true }, [0, 2], "0 1 2"],
  [{ isCount: true }, [0], "0 1"],
  [{ isLogarithmic: true }, [0, 1e-6, 1e6], "1e-6 0.0001 0.01 1 100 10000 1e6"],
  [{ isLogarithmic: true }, [2, 100], "2 5 10 20 50 100"],
  [{ isLogarithmic: true }, [3, 8], "3 4 5 6 7 8"],
])("an axis %j of %j has round ticks", (kind, values, labels) => {
  const { ticks } = fitScale({ label: "", ...kind }, values, 0, 100);
  expect(ticks.map(({ label }) => label).join(" ")).toBe(labels);
});
