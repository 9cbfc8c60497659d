import { custom } from "./custom.js";
import { elasticNet } from "./elastic-net.js";
import { groupLasso } from "./group-lasso.js";
import type { PenaltyFamily } from "./penalty.js";

/** The first that suits the options is used. */
export const PENALTIES: Readonly<Record<string, PenaltyFamily>> = {
  custom,
  groupLasso,
  elasticNet,
};
