import { maxAbs } from "@grpda/linalg/internal";
import {
  box,
  type ConvexFunction,
  l1,
  l21,
  point,
  scale,
  separableSum,
  squaredDistance,
  translate,
  zero,
} from "@grpda/prox";
import { gather, type Numbers, type Placed } from "../compile/compiled.js";
import { commonValue, type Form, stackForms } from "../compile/form.js";
import type { Lowering } from "../compile/lowering.js";
import { productsIn } from "../compile/operators.js";

/** Blocks that share one operator and one function. */
export interface Group {
  readonly kind: Kind;
  readonly blocks: readonly Placed[];
  readonly form: Form;
}

type Kind = "rows" | "sumSquares" | "norm1" | "norm2" | "other";

/** Each term of `solve` costs a pass over x. More blocks of a kind than this become one term. */
const MOST_APART = 8;

export function kindOf({ demand }: Placed): Kind {
  if (demand.kind !== "term") return demand.kind === "rows" ? "rows" : "other";
  const { name } = demand.atom;
  return name === "sumSquares" || name === "norm1" || name === "norm2" ? name : "other";
}

export function groupsOf(blocks: readonly Placed[], lowering: Lowering): Group[] {
  const alike = new Map<string, Placed[]>();
  for (const block of blocks) {
    const key = `${kindOf(block)} ${productsIn(block.form, lowering).length > 0}`;
    const members = alike.get(key) ?? [];
    members.push(block);
    alike.set(key, members);
  }
  return [...alike.values()]
    .flatMap((members) =>
      members.length > MOST_APART ? [members] : members.map((block) => [block]),
    )
    .map((members) => ({
      kind: kindOf(members[0]),
      blocks: members,
      form: stackForms(members.map(({ form }) => form)),
    }));
}

export function isSeparable({ blocks }: Group): boolean {
  return blocks.every(({ demand }) => {
    if (demand.kind === "term") return demand.atom.function().separableProx !== undefined;
    return demand.kind === "rows" || demand.isSeparable;
  });
}

/** One number where all entries agree, for which a function may have a faster prox. */
export const compact = (values: Float64Array): number | Float64Array =>
  commonValue(values) ?? values;

/** The function of form·x that a group stands for. */
export function functionOf({ kind, blocks }: Group, numbers: Numbers): ConvexFunction {
  if (kind === "rows") {
    const [lower, upper] = [gather(numbers.lower, blocks), gather(numbers.upper, blocks)];
    return lower.every((bound, i) => bound === upper[i])
      ? point(lower)
      : box(compact(lower), compact(upper));
  }
  const center = gather(numbers.offsets, blocks).map((offset) => 0 - offset);
  const weights = gather(numbers.weights, blocks);
  if (kind === "sumSquares")
    return squaredDistance(center, compact(weights.map((weight) => 2 * weight)));
  const sizes = blocks.map(({ form }) => form.rows);
  let f: ConvexFunction;
  if (kind === "norm1") f = l1(compact(weights));
  else if (blocks.length === 1) f = functionOfBlock(blocks[0], numbers);
  else if (kind === "norm2")
    f = l21(
      sizes,
      blocks.map(({ start }) => numbers.weights[start]),
    );
  else
    f = separableSum(
      blocks.map((block) => functionOfBlock(block, numbers)),
      sizes,
    );
  return maxAbs(center) === 0 ? f : translate(f, center);
}

function functionOfBlock(block: Placed, { sets, weights }: Numbers): ConvexFunction {
  if (block.demand.kind !== "term") return sets.get(block) as ConvexFunction;
  const weight = weights[block.start];
  if (weight === 0) return zero();
  const f = block.demand.atom.function();
  return weight === 1 ? f : scale(f, weight);
}
