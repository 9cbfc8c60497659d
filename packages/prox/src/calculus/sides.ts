import type { AffineProx, BlockProx, ConvexFunction, Decomposition } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { combine, rescale } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { checkFunction } from "../parameters.js";
import type { CoordinateProx } from "../separable.js";
import { conjugatePieces } from "./linear-pieces.js";

/**
 * What is known of one of h and h*. A rule of the calculus does one thing to h and the dual thing
 * to h*, so each is written once, for a side, and serves two rules.
 */
export interface Side
  extends Pick<
    ConvexFunction,
    | "size"
    | "prox"
    | "strongConvexity"
    | "domainScale"
    | "separableProx"
    | "blockProx"
    | "decompose"
    | "linearPieces"
    | "affineProx"
  > {
  readonly value?: ConvexFunction["value"];
}

/** The value of a function that is known by its prox alone. */
export const unknownValue = (): number => Number.NaN;

/** The function with these two sides. */
export function fromSides(primal: Side, dual: Side): ConvexFunction {
  return {
    ...primal,
    value: primal.value ?? unknownValue,
    conjugateValue: dual.value,
    conjugateProx: dual.prox,
    conjugateStrongConvexity: dual.strongConvexity,
    conjugateDomainScale: dual.domainScale,
    conjugateSeparableProx: dual.separableProx,
    conjugateBlockProx: dual.blockProx,
    conjugateDecompose: dual.decompose,
    conjugateAffineProx: dual.affineProx,
  };
}

/** The sides f and f*. Moreau's identity supplies each prox that is given for one side only. */
export function sidesOf(f: ConvexFunction, name = "f", place = ""): [primal: Side, dual: Side] {
  checkFunction(name, f, place);
  const prox = f.prox.bind(f);
  const separableProx = f.separableProx?.bind(f);
  const conjugateSeparableProx = f.conjugateSeparableProx?.bind(f);
  const linearPieces = f.linearPieces?.bind(f);
  return [
    {
      size: f.size,
      value: f.value === unknownValue ? undefined : f.value.bind(f),
      prox,
      strongConvexity: f.strongConvexity,
      domainScale: boundScale(f, f.domainScale),
      separableProx:
        separableProx ?? (conjugateSeparableProx && moreauEach(conjugateSeparableProx)),
      blockProx: f.blockProx ?? liftedBlocks(f.conjugateBlockProx, moreauEach),
      decompose: f.decompose?.bind(f),
      linearPieces,
      affineProx: f.affineProx ?? moreauAffine(f.conjugateAffineProx),
    },
    {
      size: f.size,
      value: f.conjugateValue?.bind(f),
      prox: f.conjugateProx?.bind(f) ?? moreau(prox),
      strongConvexity: f.conjugateStrongConvexity,
      domainScale: boundScale(f, f.conjugateDomainScale),
      separableProx: conjugateSeparableProx ?? (separableProx && moreauEach(separableProx)),
      blockProx: f.conjugateBlockProx ?? liftedBlocks(f.blockProx, moreauEach),
      decompose: f.conjugateDecompose?.bind(f),
      linearPieces: conjugatePieces(linearPieces),
      affineProx: f.conjugateAffineProx ?? moreauAffine(f.affineProx),
    },
  ];
}

/** What a rule does to a prox with a vector of steps. Steps that were equal must stay equal. */
type Lift = (prox: CoordinateProx) => CoordinateProx;

/** The proxes of h that take a vector of steps, after a rule. */
export function lifted(h: Side, lift: Lift): Pick<Side, "separableProx" | "blockProx"> {
  return {
    separableProx: h.separableProx && lift(h.separableProx),
    blockProx: liftedBlocks(h.blockProx, lift),
  };
}

function liftedBlocks(blocks: BlockProx | undefined, lift: Lift): BlockProx | undefined {
  return blocks && { widths: blocks.widths.bind(blocks), prox: lift(blocks.prox.bind(blocks)) };
}

/** The parts of h. With no decomposition, all of it is the rest. */
export function partsOf(h: Side, dual: Side, length: number): Decomposition {
  return h.decompose?.(length) ?? { rest: fromSides(h, dual) };
}

/** prox of σh* at v = σ·(u − prox of h/σ at u), for u = v/σ. Where u stays put, it is exactly 0. */
function moreau(prox: Side["prox"]): Side["prox"] {
  const scratch = workspace();
  return (v, step, out) => {
    const p = scratch(v.length);
    rescale(out, 1 / step, v);
    prox(out, 1 / step, p);
    combine(out, 1, out, -1, p);
    rescale(out, step, out);
  };
}

function moreauEach(prox: CoordinateProx): CoordinateProx {
  const scratch = workspace();
  const stepScratch = workspace();
  return (v, steps, out) => {
    const p = scratch(v.length);
    const inverses = stepScratch(v.length);
    for (let i = 0; i < v.length; i++) {
      inverses[i] = 1 / steps[i];
      out[i] = v[i] / steps[i];
    }
    prox(out, inverses, p);
    for (let i = 0; i < v.length; i++) out[i] = steps[i] * (out[i] - p[i]);
  };
}

export function moreauAffine(affine: AffineProx | undefined): AffineProx | undefined {
  if (!affine) return undefined;
  const scratch = workspace();
  return {
    directions: affine.directions,
    coefficients(v, step, out): void {
      const u = scratch(v.length);
      rescale(u, 1 / step, v);
      affine.coefficients(u, 1 / step, out);
      out[0] = 1 - out[0];
      for (let k = 1; k <= affine.directions.length; k++) out[k] *= -step;
    },
  };
}

/** `everywhere` keeps its identity, by which the rules know a function that is always finite. */
function boundScale(f: ConvexFunction, scale: Side["domainScale"]): Side["domainScale"] {
  return scale === everywhere ? scale : scale?.bind(f);
}
