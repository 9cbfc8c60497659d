import { addScaled, distance, norm, setScaled } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { type Blocks, blocksOf } from "../problem/blocks.js";

/**
 * The space of x with g, or of y with f*, and its diagonal metric. A coordinate's step is the
 * method's step times its step scale, and squared lengths are Σ vⱼ²/scaleⱼ. A method in this metric
 * is the printed one, after a change of variables.
 */
export class Space {
  private readonly h: ConvexFunction;
  private metric: { scales: Float64Array; steps: Float64Array; blocks: Blocks } | undefined;

  constructor(h: ConvexFunction) {
    this.h = h;
  }

  /** Undefined while they are all 1. */
  get scales(): Float64Array | undefined {
    return this.metric?.scales;
  }

  /** They must be equal on coordinates that the function ties together. */
  setStepScales(scales: Float64Array): void {
    this.metric ??= {
      scales: scales.slice(),
      steps: scales.slice(),
      blocks: blocksOf(this.h, scales.length),
    };
    this.metric.scales.set(scales);
  }

  /** out ← from + step·gradient, with each coordinate's own step. */
  advance(out: Float64Array, from: Float64Array, step: number, gradient: Float64Array): void {
    const { scales } = this;
    if (!scales) addScaled(out, from, step, gradient);
    else for (let j = 0; j < out.length; j++) out[j] = from[j] + step * scales[j] * gradient[j];
  }

  /** v ← the prox at v. */
  prox(v: Float64Array, step: number): void {
    const { metric } = this;
    if (metric) {
      setScaled(metric.steps, step, metric.scales);
      metric.blocks.prox(v, metric.steps, v);
    } else {
      this.h.prox(v, step, v);
    }
  }

  length(v: Float64Array): number {
    const { scales } = this;
    return scales ? norm(v.map((entry, j) => entry / Math.sqrt(scales[j]))) : norm(v);
  }

  distance(u: Float64Array, v: Float64Array): number {
    const { scales } = this;
    if (!scales) return distance(u, v);
    let squares = 0;
    for (let j = 0; j < u.length; j++) squares += ((u[j] - v[j]) * (u[j] - v[j])) / scales[j];
    if (isInRange(squares)) return Math.sqrt(squares);
    return norm(u.map((entry, j) => (entry - v[j]) / Math.sqrt(scales[j])));
  }

  /** The distance between two gradients, which is in the dual norm. */
  gradientDistance(u: Float64Array, v: Float64Array): number {
    const { scales } = this;
    if (!scales) return distance(u, v);
    let squares = 0;
    for (let j = 0; j < u.length; j++) squares += (u[j] - v[j]) * (u[j] - v[j]) * scales[j];
    if (isInRange(squares)) return Math.sqrt(squares);
    return norm(u.map((entry, j) => (entry - v[j]) * Math.sqrt(scales[j])));
  }
}

/** Whether a sum of squares has lost nothing to overflow or underflow. */
const isInRange = (squares: number): boolean => squares > 1e-280 && squares < 1e280;

export type Spaces = Readonly<Record<"x" | "y", Space>>;

export function euclideanSpaces(g: ConvexFunction, fConjugate: ConvexFunction): Spaces {
  return { x: new Space(g), y: new Space(fConjugate) };
}
