import { readFileSync } from "node:fs";
import { readDataset } from "@grpda/io";
import { expect, it } from "vitest";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { lasso } from "../../src/index.js";

describeWithData("lasso on the public regression sets", () => {
  it.each([
    "diabetes.tsv",
    "eyedata.csv",
    "heart_scale.libsvm",
    "housing_scale.libsvm",
    "leukemia.csv",
    "reuters.libsvm",
    "winequality-red.csv",
  ])("%s reaches scikit-learn's objectives to 1e-8", (file) => {
    const reference = readReference("regression")[file];
    const target = reference.format === "csv" ? reference.target_column : undefined;
    const { X, y } = readDataset(readFileSync(dataPath(`regression/${file}`)), { target });
    for (const intercept of [false, true]) {
      for (const { lambda, objective } of reference[intercept ? "with_intercept" : "no_intercept"]
        .solutions) {
        for (const polish of [true, false]) {
          const result = lasso(X, y, { lambda, intercept, polish, tolerance: 1e-8 });
          expect(result.status).toBe("optimal");
          expect(Math.abs(result.objective / objective - 1)).toBeLessThan(1e-8);
        }
      }
    }
  });
});
