import { divideEach, multiplyEach, norm } from "@grpda/linalg/internal";
import { typicalEntry } from "../certificate/rounding.js";
import { FIXED, FREE, GENERAL, type Graph } from "../graph/graph.js";
import type { GraphPoint } from "../graph/graph-form.js";
import { averageInBlocks } from "../problem/blocks.js";
import { projectOntoDomain } from "../problem/domain.js";
import { LEARNED_STEPS } from "../tuning/factorised.js";
import { BALANCE } from "../tuning/iteration.js";
import { clampFactor } from "./balance.js";

/** A step this many times the inverse curvature is as good as infinite. */
const ENDLESS = 1e20;

export interface Metric {
  readonly overall: number;
  readonly ratios: Float64Array;
}

/**
 * One step for each coordinate of the graph form, learned from the moves of an epoch.
 *
 * The best step is the inverse curvature |Δw|/|Δs|: tiny at a kink, and huge on a flat piece.
 * Each step is its natural unit squared, times an overall factor, times a learned ratio.
 */
export class LearnedSteps {
  readonly steps: Float64Array;
  readonly ratios: Float64Array;
  overall: number;
  /** Whether the overall factor has reached its limit, as it does on a problem with no solution. */
  isRunningOff = false;
  /** Ratios stay within this factor of 1. */
  private spread: number = LEARNED_STEPS.spread.usual;
  private widest: number = LEARNED_STEPS.spread.widest;
  /** The share of the way to the ideal step that is taken at a restart, on a log scale. */
  private rate = 0.5;
  /** The overall factor when the learning began, at the start or after the central path. */
  private startingOverall: number;
  private readonly firstOverall: number;
  private readonly graph: Graph;
  private readonly primal: Float64Array;
  private readonly dual: Float64Array;

  constructor(graph: Graph, start: GraphPoint, earlier?: Metric) {
    const overall = balancedStep(graph, start);
    const length = graph.size;
    this.graph = graph;
    this.overall = overall;
    this.firstOverall = overall;
    this.startingOverall = overall;
    this.steps = new Float64Array(length);
    this.ratios = new Float64Array(length).fill(1);
    this.primal = new Float64Array(length);
    this.dual = new Float64Array(length);
    if (earlier?.ratios.length === length) {
      this.overall = earlier.overall;
      // The ratios go half way back to 1, on a log scale, as other constraints may now be active.
      this.ratios.set(earlier.ratios.map(Math.sqrt));
    }
    this.update();
  }

  get isWide(): boolean {
    return this.spread > LEARNED_STEPS.spread.usual;
  }

  /** False if the spread is as wide as it can be. */
  widen(): boolean {
    if (this.spread >= this.widest) return false;
    this.spread *= 10;
    return true;
  }

  narrow(): void {
    this.spread /= 10;
    this.widest = this.spread;
    this.update();
  }

  /**
   * Starts again from even steps, and halves the learning rate so that the steps settle in the end.
   */
  forget(): void {
    this.ratios.fill(1);
    this.overall = this.startingOverall;
    this.spread = LEARNED_STEPS.spread.usual;
    this.widest = LEARNED_STEPS.spread.widest;
    this.rate /= 2;
    this.update();
  }

  /** Takes over the steps that the central path has set. */
  adopt(): void {
    this.readRatios();
    this.startingOverall = this.overall;
    this.update();
  }

  saved(): Metric {
    this.readRatios();
    return { overall: this.overall, ratios: this.ratios };
  }

  learn(from: GraphPoint, to: GraphPoint): void {
    const { steps, ratios, primal, dual, spread } = this;
    const { types, form } = this.graph;
    let primalSize = 0;
    let dualSize = 0;
    for (let j = 0; j < steps.length; j++) {
      // A move within the rounding of w, or within what that does to s, counts as none.
      const rounding = 4 * Number.EPSILON * (Math.abs(to.w[j]) + steps[j] * Math.abs(to.s[j]));
      const primalMove = Math.max(Math.abs(to.w[j] - from.w[j]) - rounding, 0);
      const dualMove = Math.max(steps[j] * Math.abs(to.s[j] - from.s[j]) - rounding, 0);
      primal[j] = (primalMove * primalMove) / steps[j];
      dual[j] = types[j] === FREE ? 0 : (dualMove * dualMove) / steps[j];
      primalSize += primal[j];
      dualSize += dual[j];
    }
    if (!(primalSize + dualSize > 0)) return;
    const overall =
      this.overall * clampFactor((primalSize / dualSize) ** (this.rate / 2), BALANCE.maxChange);
    // If x or y diverges along a ray, the moves converge to it only once the steps stop changing.
    this.isRunningOff =
      Math.abs(Math.log(overall / this.firstOverall)) > Math.log(LEARNED_STEPS.maxDrift);
    if (this.isRunningOff) return;
    this.overall = overall;
    averageInBlocks(form.blocks, primal);
    averageInBlocks(form.blocks, dual);
    const [primalUnit, dualUnit] = [1 / (primalSize || 1), 1 / (dualSize || 1)];
    const floor = LEARNED_STEPS.leastMove * LEARNED_STEPS.leastMove;
    for (let j = 0; j < steps.length; j++) {
      if (types[j] !== GENERAL) continue;
      const squared = (primal[j] * primalUnit + floor) / (dual[j] * dualUnit + floor);
      const change = clampFactor(
        this.rate === 0.5 ? Math.sqrt(Math.sqrt(squared)) : squared ** (this.rate / 2),
        LEARNED_STEPS.maxChange,
      );
      ratios[j] = clampFactor(ratios[j] * change, spread);
    }
    this.update();
  }

  private readRatios(): void {
    const { steps, ratios, overall, spread } = this;
    const { units } = this.graph;
    for (let j = 0; j < steps.length; j++)
      ratios[j] = clampFactor(steps[j] / (overall * units[j] * units[j]), spread);
  }

  /** Brings the steps up to date with the ratios, the overall factor and the spread. */
  private update(): void {
    const { steps, ratios, overall, spread } = this;
    const { types, units, form } = this.graph;
    for (let j = 0; j < steps.length; j++) {
      if (types[j] === FIXED) ratios[j] = 1 / spread;
      else ratios[j] = types[j] === FREE ? spread : clampFactor(ratios[j], spread);
      const isEndless = types[j] === FREE && form.curvature[j] > 0;
      steps[j] = isEndless
        ? ENDLESS / form.curvature[j]
        : overall * ratios[j] * units[j] * units[j];
    }
  }
}

/** ‖w‖/‖s‖ in the natural units. At the origin, the nearest point of the domain stands in for w. */
function balancedStep({ units, form }: Graph, { w, s }: GraphPoint): number {
  const [primal, dual] = [projectOntoDomain(form.G, w), s.slice()];
  divideEach(primal, primal, units);
  multiplyEach(dual, dual, units);
  return (usualSize(primal) || 1) / (usualSize(dual) || 1);
}

/** The norm, unless that comes from a few entries that dwarf the rest. */
function usualSize(v: Float64Array): number {
  return Math.min(norm(v), LEARNED_STEPS.outlier * Math.sqrt(v.length) * typicalEntry(v));
}
