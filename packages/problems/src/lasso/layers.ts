import type { SolveOptions } from "@grpda/core";
import { isAuto } from "@grpda/core/internal";

/** The layers around the method. Each is on by default for "auto", and off for a named method. */
export interface LassoLayers {
  /** Iterate on a few columns at a time. */
  readonly workingSet?: boolean;
  /** Set aside the columns that the gap proves to be zero. */
  readonly screening?: boolean;
  /** Finish by solving the linear system on the support. */
  readonly polish?: boolean;
}

export const LASSO_LAYERS = ["workingSet", "screening", "polish"] as const;

export function layersOf(options: SolveOptions & LassoLayers): Required<LassoLayers> {
  const isOn = isAuto(options);
  const { workingSet = isOn, screening = isOn, polish = isOn } = options;
  return { workingSet, screening, polish };
}

export function hasLayers(layers: LassoLayers): boolean {
  return LASSO_LAYERS.some((name) => layers[name]);
}
