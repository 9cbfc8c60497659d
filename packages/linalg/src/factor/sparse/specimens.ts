import { eliminationTree } from "../ordering/elimination-tree.js";
import { MinimumDegree } from "../ordering/minimum-degree.js";
import { Layout } from "./layout.js";
import { NumericFactor } from "./numeric-factor.js";
import { Residual } from "./residual.js";
import { Grouping } from "./supernodes.js";

const specimens: object[] = [];

/**
 * Keeps one tiny object of each class alive. When V8 collects the last object of a class, it drops
 * the code that it compiled for that class, and the next analysis takes ten times as long.
 */
export function keepSpecimens(): void {
  if (specimens.length > 0) return;
  const pattern = { starts: new Int32Array(2), indices: new Int32Array(0) };
  const tree = eliminationTree(pattern, new Int32Array(1));
  const layout = new Layout(pattern, tree);
  specimens.push(
    new MinimumDegree(pattern, new Uint8Array(1), "fill"),
    new Grouping(tree),
    new NumericFactor(layout),
    new Residual({ ...pattern, values: new Float64Array(0) }, new Float64Array(1)),
  );
}
