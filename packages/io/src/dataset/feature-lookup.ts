import { InputError } from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";
import { columnFinder } from "../table/names.js";
import type { Dataset } from "./dataset.js";
import { type Category, type Feature, nameOfFeature } from "./feature.js";

function featureFinder(
  count: number,
  featureAt: (j: number) => Feature,
  categories: Category[],
): (name: string) => number[] {
  const members = new Map<string, number[]>();
  for (let j = 0; j < count; j++) {
    const feature = featureAt(j);
    for (const name of new Set([feature.column, nameOfFeature(feature)])) {
      if (!members.get(name)?.push(j)) members.set(name, [j]);
    }
  }
  // A text that was pooled is found as its pool.
  for (const { column, rare = [] } of categories) {
    const pool = members.get(nameOfFeature({ column, part: "rare" })) ?? [];
    for (const level of rare) members.set(nameOfFeature({ column, level }), pool);
  }
  const find = columnFinder([...members.keys()]);
  const lists = [...members.values()];
  return (name) => [...lists[find(String(name), "name")]];
}

/** The methods of a data set that lead from the columns of X to their names, and back. */
export function featureLookup(
  count: number,
  featureAt: (j: number) => Feature,
  categories: Category[] = [],
): Pick<Dataset, "feature" | "featureName" | "findFeatures"> {
  function feature(j: number): Feature {
    if (Number.isInteger(j) && j >= 0 && j < count) return { ...featureAt(j) };
    throw new InputError("j", `j must be a whole number from 0 to ${count - 1}, not ${show(j)}`);
  }
  let find: Dataset["findFeatures"] | undefined;
  return {
    feature,
    featureName: (j) => nameOfFeature(feature(j)),
    findFeatures(name): number[] {
      find ??= featureFinder(count, featureAt, categories);
      return find(name);
    },
  };
}
