import { it } from "vitest";
import { expectClose, scaled, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { multiply, multiplyAdjoint } from "../src/index.js";
import { SingleOperator } from "../src/stored/single-operator.js";

it.each(["simd", "plain"])(
  "single-precision products on the %s path have five digits at any shape and scale",
  (backend) => {
    const random = seeded(6);
    for (const rows of [1, 3, 4, 9, 30]) {
      for (const columns of [1, 4, 7, 33]) {
        const entries = random.matrix(rows, columns);
        const K = new SingleOperator({ rows, columns }, "K", backend);
        for (const [i, row] of entries.entries()) K.entries().set(row, i * K.stride);
        for (const unit of [1, 1e-100, 1e100]) {
          const x = random.vector(columns);
          const y = random.vector(rows).map((entry) => (entry < -0.3 ? 0 : entry));
          expectClose(scaled(multiply(K, scaled(x, unit)), 1 / unit), times(entries, x), 1e-5);
          expectClose(
            scaled(multiplyAdjoint(K, scaled(y, unit)), 1 / unit),
            times(transpose(entries), y),
            1e-5,
          );
        }
      }
    }
  },
);
