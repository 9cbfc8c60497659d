import { maxAbs, oneForEach, toVector, withThreads } from "@grpda/linalg/internal";
import { GeneralCertifier } from "../certificate/general-certifier.js";
import { Incumbent } from "../certificate/incumbent.js";
import { generalRays, RAY_TOLERANCE, type Ray, type RayFinder } from "../certificate/rays.js";
import { termsAt } from "../certificate/report.js";
import { Average } from "../layers/average.js";
import { DEFAULT_TOLERANCE, isAuto, type SolveOptions } from "../options.js";
import { CountedOperator } from "../problem/counted-operator.js";
import { type DataScale, dataScale } from "../problem/data-scale.js";
import { clonePair, type Point, refreshProducts, zeroPoint } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Progress, Result, State, Status } from "../result.js";
import { Changeover, type Memory } from "./changeover.js";
import { CONVERGED, Confirmation } from "./confirmation.js";
import type { Extensions } from "./extensions.js";
import { Finishing } from "./finishing.js";
import { Limits } from "./limits.js";
import { type Plan, scaledPlan } from "./plan.js";
import { RayWatch } from "./ray-watch.js";

/** Iterations until the next check, which costs about one: under a tenth of the run, either way. */
function checkInterval(iteration: number): number {
  return Math.min(Math.max(iteration >> 4, 10), 64);
}

/** A value this small beside the data may be on its way to zero, which it would never reach. */
const NEGLIGIBLE = 1e-9;

/** The driver: it owns limits, stopping and reporting, for every method. */
export class Run {
  /** Undefined while the run goes on. "unbounded" says only that there is a ray. */
  status: Status | undefined;
  readonly saddle: Saddle;
  readonly limits: Limits;
  readonly incumbent: Incumbent;
  private readonly options: SolveOptions;
  private readonly extensions: Extensions;
  private readonly K: CountedOperator;
  private readonly scale: DataScale;
  private readonly plan: Plan;
  private readonly method: Changeover;
  private readonly general: GeneralCertifier;
  private readonly rays: RayWatch | undefined;
  private readonly average: Average | undefined;
  private readonly checkEvery: number | undefined;
  /** Whether a tolerance on residuals must be confirmed. A method run as printed stops on it. */
  private readonly confirms: boolean;
  private confirmation: Confirmation | undefined;
  private finishing: Finishing | undefined;
  private isConfirmed = false;
  private nextCheck = 0;
  private restartsChecked = 0;

  /** @param options As `solverOptions` returns them. */
  constructor(given: Saddle, options: SolveOptions, extensions: Extensions = {}) {
    this.limits = new Limits(options, extensions.limits);
    const threaded = withThreads(given.K, options.threads);
    const K = new CountedOperator(threaded);
    const reflection = extensions.reflection && K.countingReflection(extensions.reflection);
    const fused = extensions.fused && K.countingSteps(extensions.fused);
    const saddle = { ...given, K, reflection, fused };
    const start = startOf(K, options);
    this.K = K;
    this.saddle = saddle;
    this.options = options;
    this.extensions = extensions;
    this.average = options.average ? new Average(clonePair(start)) : undefined;
    this.scale = extensions.scale ?? dataScale(saddle);
    this.plan = scaledPlan(saddle, this.scale, start, options, extensions.age);

    const mayIterate = extensions.mayChangeOver ?? isAuto(options);
    // A family with a certificate of its own has its own ways to be fast, unless it asks for this one.
    const isOpen = !extensions.certify || extensions.mayChangeOver !== undefined;
    const mayFactorize = isOpen && (extensions.findRay !== undefined || !isTuned(options));
    this.method = new Changeover(this.plan.method, {
      saddle: { ...given, K: threaded },
      countedK: K,
      factorize: options.factorize ?? (mayFactorize ? undefined : false),
      mayIterate,
      isFused: reflection !== undefined,
      memory: extensions.memory,
    });

    const { tolerance = DEFAULT_TOLERANCE, absoluteTolerance = 0 } = options;
    const isPrinted = !isAuto(options) && !this.plan.restarted && !extensions.polish;
    this.general = new GeneralCertifier(saddle, this.scale);
    const certify = extensions.certify ?? this.general.certify.bind(this.general);
    this.incumbent = new Incumbent(K, certify, { tolerance, absoluteTolerance }, !isPrinted);
    const isGeneral = !extensions.certify && !this.scale.isExtreme;
    const finder: RayFinder | undefined =
      extensions.findRay ?? (isGeneral ? generalRays(saddle) : undefined);
    this.rays = finder && this.incumbent.canAccept ? new RayWatch(finder) : undefined;
    // Presolve may know of a ray before any iteration.
    if (extensions.findRay) this.rays?.test(start, "start");
    this.confirms = extensions.findRay !== undefined || (isAuto(options) && !extensions.certify);
    this.checkEvery =
      options.checkEvery ?? (isPrinted && !extensions.checkInterval ? 1 : undefined);
    this.status = this.check() ?? this.limits.ending();
  }

  /** One iteration. */
  advance(): void {
    const { method, limits } = this;
    if (!method.step()) {
      this.status = "numerical-error";
      return;
    }
    limits.count(ONE_ITERATION);
    this.average?.add(method.current(), method.weight);
    const followsRestarts = method.isFactorising || !this.extensions.checkInterval;
    const hasRestarted = followsRestarts && this.restarts > this.restartsChecked;
    const isDue = limits.iterations >= this.nextCheck || hasRestarted;
    this.status = isDue ? this.check() : undefined;
    if (this.options.stop?.(this.state())) limits.end("stopped");
    if (limits.ending()) this.status ??= (isDue ? undefined : this.check()) ?? this.limits.ending();
  }

  /** Ends the run from outside. */
  stop(): void {
    this.limits.end("stopped");
    this.status ??= this.check() ?? this.limits.ending();
  }

  /** The state, with the method's own vectors. */
  state(): State {
    const { method } = this;
    const [counted, products] = [this.K.products, this.products];
    const { x, y, Kx, KTy } = method.current();
    // What is computed only to be shown is no part of the work.
    this.K.products = counted;
    const { iteration, seconds, objective, gap, error, threshold } = this.progress();
    const { tau, beta, extraTrials } = method;
    const average = this.average?.mean;
    // biome-ignore format: a spread of the parts would cost more than a small problem's iteration
    return { iteration, seconds, objective, gap, error, threshold, x, y, Kx, KTy, tau, beta, extraTrials, products, average };
  }

  memory(): Memory | undefined {
    return this.method.memory(this.extensions.memory !== undefined);
  }

  result(): Result {
    const { incumbent, method, limits } = this;
    const { point, certificate } = incumbent;
    incumbent.finish();
    this.general.addResiduals(point, certificate);
    const isProven = incumbent.holds && (certificate.proves || !this.confirms);
    const status =
      isProven && this.status !== "numerical-error" && !this.rays?.found
        ? certificate.claim
        : this.status;
    const ray = status === this.rays?.found?.claim ? this.rays?.found : undefined;
    const { factorised } = method;
    const { products } = this;
    limits.count({ extraTrials: method.extraTrials, restarts: this.restarts, products });
    return {
      status: status ?? "stopped",
      x: point.x,
      y: point.y,
      objective: certificate.objective,
      certificate: certificate.kind,
      gap: known(certificate.gap),
      primalResidual: certificate.primalResidual,
      dualResidual: certificate.dualResidual,
      error: certificate.error,
      threshold: certificate.threshold,
      dualScale: certificate.dualScale,
      solvedBy: incumbent.source,
      ...termsAt(this.saddle, point),
      ...(ray && this.rays && figuresOf(ray, this.rays.source)),
      method: factorised?.iteration ? "grpda" : this.plan.name,
      backend: this.K.backend,
      factorizations: factorised?.system.factorizations ?? 0,
      ...limits.summary(),
      ...(this.average && { average: this.average.mean }),
    };
  }

  private get products(): number {
    return this.K.products + (this.method.factorised?.system.products ?? 0);
  }

  private get restarts(): number {
    return (this.plan.restarted?.restarts ?? 0) + (this.method.factorised?.restarts ?? 0);
  }

  private get verdict(): Status | undefined {
    const { holds, certificate } = this.incumbent;
    if (this.rays?.found) return this.rays.found.claim;
    if (holds && (certificate.proves || this.isConfirmed || !this.confirms))
      return certificate.claim;
    return undefined;
  }

  private check(): Status | undefined {
    const { incumbent, method, extensions } = this;
    const { iterations } = this.limits;
    const hasRestarted = this.restarts > this.restartsChecked;
    this.restartsChecked = this.restarts;
    const point = method.current();
    const source = iterations > 0 ? "iteration" : "start";
    if (!incumbent.offer(point, source)) return method.abandon() ? undefined : "numerical-error";
    // An optimum on a bound that stands for none is a ray.
    if (incumbent.holds && maxAbs(point.x) + maxAbs(point.Kx) >= 1e19)
      this.rays?.test(point, source);
    if (!this.verdict) this.rays?.watch(point, iterations, incumbent.latest);
    if (!this.verdict && !extensions.certify && this.confirms && iterations > 0)
      this.tryZeros(point);
    if (!this.verdict) {
      const polished = extensions.polish?.(point, iterations, incumbent.latest);
      if (polished) {
        incumbent.offer(
          refreshProducts(this.K, { ...zeroPoint(this.K), ...polished }),
          "polishing",
        );
      }
    }
    if (!this.verdict) this.steer(hasRestarted);
    const interval = method.isFactorising
      ? checkInterval(method.factorised?.iteration ?? 0)
      : (extensions.checkInterval ?? checkInterval)(iterations);
    this.nextCheck = iterations + (this.checkEvery ?? interval);
    this.options.onProgress?.(this.progress());
    return this.verdict;
  }

  /** An objective that tends to zero has no relative accuracy until what makes it is exactly 0. */
  private tryZeros(point: Point): void {
    const { incumbent, scale, K } = this;
    if (!(Math.abs(incumbent.latest.objective) <= NEGLIGIBLE * scale.gain * scale.x * scale.y))
      return;
    const { x, y } = point;
    const least = NEGLIGIBLE * Math.max(scale.x, maxAbs(x));
    if (x.some((entry) => entry !== 0 && Math.abs(entry) <= least)) {
      const cleared = x.map((entry) => (Math.abs(entry) > least ? entry : 0));
      incumbent.offerGuess(refreshProducts(K, { ...zeroPoint(K), x: cleared, y }));
    }
    if (!incumbent.latest.holds && incumbent.latest.kind === "residuals") {
      incumbent.offerGuess({ ...zeroPoint(K), x, Kx: point.Kx });
    }
  }

  /** Chooses between the plain and the factorised iteration, confirms a tolerance, and finishes. */
  private steer(hasRestarted: boolean): void {
    const { incumbent, method } = this;
    const { certificate, latest } = incumbent;
    const effort = { work: method.work, iterations: this.limits.iterations };
    const distance = certificate.error / certificate.threshold;
    if (incumbent.holds && !this.confirmation) {
      this.confirmation = new Confirmation(effort);
      const { budget } = this.confirmation;
      if (method.prepare(budget)) this.finish(budget);
      method.change(distance);
    } else if (method.isFactorising && hasRestarted) this.finish(0);
    if (this.limits.iterations > 0) {
      this.isConfirmed ||= this.confirmation?.isConfirmedBy(latest, effort) ?? false;
    }
    if (!this.verdict && !this.limits.ending()) method.review(distance);
  }

  private finish(bonus: number): void {
    const { incumbent, method, rays } = this;
    if (!method.factorised || this.options.polish === false || !incumbent.canAccept) return;
    let isPrecise = false;
    this.finishing ??= new Finishing(method.factorised);
    const hasEnded = this.finishing.attempt(method.work, bonus, {
      point: (point) => {
        incumbent.offer(point, "polishing");
        isPrecise ||= incumbent.latest.holds && incumbent.latest.error <= CONVERGED;
        return this.verdict !== undefined;
      },
      direction: (direction) => rays?.test(direction, "polishing") ?? false,
      isOutOfTime: () => this.limits.left().timeLimit === 0,
    });
    this.isConfirmed ||= hasEnded && isPrecise;
  }

  /** The figures of the answer so far. */
  private progress(): Progress {
    const { certificate } = this.incumbent;
    const { objective, gap, error, threshold } = certificate;
    const primalResidual = known(certificate.primalResidual);
    const dualResidual = known(certificate.dualResidual);
    const { iterations: iteration, seconds } = this.extensions.limits ?? this.limits;
    return {
      iteration,
      seconds,
      objective,
      gap: known(gap),
      primalResidual,
      dualResidual,
      error,
      threshold,
    };
  }
}

const ONE_ITERATION = { iterations: 1 };

function startOf(K: CountedOperator, { x0, y0 }: SolveOptions): Point {
  const start = zeroPoint(K);
  if (x0 !== undefined) start.x = toVector(x0, "x0", oneForEach("columns", K));
  if (y0 !== undefined) start.y = toVector(y0, "y0", oneForEach("rows", K));
  return refreshProducts(K, start);
}

/** Whoever switches a layer off, or asks for the average, is after the plain iteration. */
function isTuned({ restart, balance, scaling, average }: SolveOptions): boolean {
  return restart === false || balance === false || scaling === false || average === true;
}

function figuresOf(
  { claim, direction, error }: Ray,
  solvedBy: Result["solvedBy"],
): Partial<Result> {
  const objective = claim === "infeasible" ? Infinity : -Infinity;
  const figures = { certificate: "ray", error, threshold: RAY_TOLERANCE, gap: undefined } as const;
  return { ...figures, objective, ray: direction, solvedBy };
}

function known(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
