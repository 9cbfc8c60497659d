import { columnFinder } from "../table/names.js";
import type { Dataset } from "./dataset.js";
import { featureName } from "./encode.js";

/**
 * A function from a name to the columns of X that it stands for: a column of text stands for all
 * its indicators, and "district=North" for one. An unknown name throws, and lists the real ones.
 */
export function featureFinder({ X, feature }: Dataset): (name: string) => number[] {
  const members = new Map<string, number[]>();
  for (let j = 0; j < X.columns; j++) {
    for (const name of new Set([feature(j).column, featureName(feature(j))])) {
      if (!members.get(name)?.push(j)) members.set(name, [j]);
    }
  }
  const find = columnFinder([...members.keys()]);
  const lists = [...members.values()];
  return (name) => [...lists[find(name, "name")]];
}
