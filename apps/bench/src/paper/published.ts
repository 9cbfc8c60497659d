import type { GameName } from "../instances/games.js";
import type { LassoName } from "../instances/lasso.js";

/** A cell as the paper prints it. Null is its "—": the iteration limit came first. */
export type PublishedCell = readonly [iterations: number | null, extraTrials?: number];

/** For each method, the cells at the table's two tolerances. */
export type PublishedRow = Readonly<Record<string, readonly [PublishedCell, PublishedCell]>>;

// biome-ignore format: a table
export const TABLE_1: Record<GameName, PublishedRow> = {
  i:   { grpda: [[25688], [151134]],  "pda-l": [[18612, 18376], [58282, 57561]],   "grpda-l": [[11010, 3250], [45645, 13481]] },
  ii:  { grpda: [[103788], [245612]], "pda-l": [[40676, 40209], [89644, 88622]],   "grpda-l": [[32656, 9646], [75467, 22292]] },
  iii: { grpda: [[null], [null]],     "pda-l": [[73197, 72903], [155281, 154655]], "grpda-l": [[64628, 19088], [145527, 42985]] },
  iv:  { grpda: [[null], [null]],     "pda-l": [[45705, 44633], [null, 292982]],   "grpda-l": [[30356, 8961], [null, 88613]] },
};

// biome-ignore format: a table
export const TABLE_2: Record<LassoName, PublishedRow> = {
  i:        { "pda-l": [[4757, 4688], [11234, 11082]],   "grpda-l": [[4043, 1186], [9287, 2735]],    "agrpda-l": [[2450, 723], [3539, 1043]] },
  "ii-0.5": { "pda-l": [[6167, 6130], [14913, 14831]],   "grpda-l": [[5213, 1532], [12330, 3634]],   "agrpda-l": [[1759, 517], [3124, 922]] },
  "ii-0.9": { "pda-l": [[27899, 27889], [64003, 64007]], "grpda-l": [[26080, 7697], [55758, 16464]], "agrpda-l": [[7480, 2208], [12216, 3608]] },
};
