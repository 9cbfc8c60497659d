import { viewOf } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";

const INDEXED = 3;
/** By colour type: the samples in a pixel, and the bits that a sample may have. */
const COLOUR_TYPES: Record<number, [samples: number, depths: number[]]> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  3: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
};
export type Pass = readonly [left: number, top: number, across: number, down: number];
// biome-ignore format: one table
const ADAM7: readonly Pass[] = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

export interface Header {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly isIndexed: boolean;
  readonly samples: number;
  readonly passes: readonly Pass[];
}

export function readHeader(body: Uint8Array | undefined): Header {
  if (body?.length !== 13) return refuse("the PNG has no header");
  const [depth, colourType, compression, filtering, interlacing] = body.subarray(8);
  const [samples, depths] = COLOUR_TYPES[colourType] ?? [0, []];
  if (!depths.includes(depth)) refuse(`no PNG has colour type ${colourType} with ${depth} bits`);
  if (compression !== 0 || filtering !== 0 || interlacing > 1) {
    refuse("the PNG's header names an unknown method of compression, filtering or interlacing");
  }
  const [width, height] = [0, 4].map((at) => viewOf(body).getUint32(at));
  const passes =
    interlacing === 1 ? ADAM7.filter(([left]) => left < width) : [[0, 0, 1, 1] as const];
  return { width, height, depth, isIndexed: colourType === INDEXED, samples, passes };
}
