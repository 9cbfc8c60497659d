import { maxAbs, oneForEach, toVector, withThreads } from "@grpda/linalg/internal";
import { GeneralCertifier } from "../certificate/general-certifier.js";
import { Incumbent } from "../certificate/incumbent.js";
import { generalRays, RAY_TOLERANCE, type Ray } from "../certificate/rays.js";
import { termsAt } from "../certificate/report.js";
import { offerZeros } from "../certificate/zeros.js";
import { Average } from "../layers/average.js";
import { DEFAULT_TOLERANCE, isAuto, type SolveOptions } from "../options.js";
import { CountedOperator } from "../problem/counted-operator.js";
import { type DataScale, dataScale } from "../problem/data-scale.js";
import { clonePair, type Point, refreshProducts, zeroPoint } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Progress, Result, State, Status } from "../result.js";
import { CHANGEOVER } from "../tuning/schedules.js";
import { Changeover, type Memory } from "./changeover.js";
import { Controller } from "./controller.js";
import type { Extensions } from "./extensions.js";
import { lazyState } from "./lazy-state.js";
import { Limits } from "./limits.js";
import { NewtonSchedule } from "./newton-schedule.js";
import { PhaseOne } from "./phase-one.js";
import { type Plan, scaledPlan } from "./plan.js";
import { RayWatch } from "./ray-watch.js";

/**
 * Iterations until the next check, which costs about one iteration. On a long run, neither the
 * checks nor stopping late then add more than a tenth.
 */
function checkInterval(iteration: number): number {
  return Math.min(Math.max(iteration >> 4, 10), 64);
}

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
  private readonly controller: Controller;
  private nextCheck = 0;
  private restartsChecked = 0;

  /** @param options As `solverOptions` returns them. */
  constructor(given: Saddle, options: SolveOptions, extensions: Extensions = {}) {
    this.limits = new Limits(options, extensions.limits);
    const threaded = withThreads(given.K, options.threads);
    const K = new CountedOperator(threaded);
    const reflection = extensions.reflection && K.countingReflection(extensions.reflection);
    const saddle = { ...given, K, reflection };
    const start = startOf(K, options);
    this.K = K;
    this.saddle = saddle;
    this.options = options;
    this.extensions = extensions;
    this.average = options.average ? new Average(clonePair(start)) : undefined;
    this.scale = extensions.scale ?? dataScale(saddle);
    this.plan = scaledPlan(saddle, this.scale, start, options, extensions.age);

    const factorize = options.factorize ?? (mayFactorize(options, extensions) ? undefined : false);
    this.method = new Changeover(this.plan.method, {
      saddle: { ...given, K: threaded, isInNaturalUnits: extensions.isInNaturalUnits },
      countedK: K,
      factorize,
      mayIterate: extensions.mayChangeOver ?? isAuto(options),
      isFused: reflection !== undefined,
      memory: extensions.memory,
      mustStop: () => this.limits.isOutOfTime,
    });

    // A method that runs as printed is checked at every iteration, and returns its last iterate.
    const isAsPrinted = !isAuto(options) && !this.plan.restarted && !extensions.polish;
    this.checkEvery =
      options.checkEvery ?? (isAsPrinted && !extensions.checkInterval ? 1 : undefined);
    const { tolerance = DEFAULT_TOLERANCE, absoluteTolerance = 0 } = options;
    this.general = new GeneralCertifier(saddle, this.scale);
    const certify = extensions.certify ?? this.general.certify.bind(this.general);
    this.incumbent = new Incumbent(K, certify, { tolerance, absoluteTolerance }, !isAsPrinted);

    this.rays = this.makeRayWatch();
    // Presolve may know of a ray before any iteration.
    if (extensions.findRay) this.rays?.test(start, "start");
    this.controller = this.makeController(factorize !== false);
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
    const hasRestarted =
      followsRestarts &&
      this.restarts > this.restartsChecked &&
      method.path?.isActiveSetKnown !== false;
    const isDue = limits.iterations >= this.nextCheck || hasRestarted || limits.ending();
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
    const { method, products } = this;
    const { iteration, seconds, objective, gap, error, threshold } = this.progress();
    const { tau, beta, extraTrials } = method;
    const average = this.average?.mean;
    // These iterations do not keep Kx and Kᵀy, which would cost two products each time.
    if (method.isFactorising || this.plan.name === "halpern") {
      // biome-ignore format: as below
      const figures = { iteration, seconds, objective, gap, error, threshold, tau, beta, extraTrials, products, average };
      return lazyState(figures, () => this.K.uncounted(() => method.current()));
    }
    const { x, y, Kx, KTy } = method.current();
    // biome-ignore format: a spread of the parts would cost more than a small problem's iteration
    return { iteration, seconds, objective, gap, error, threshold, x, y, Kx, KTy, tau, beta, extraTrials, products, average };
  }

  /** What a later solve can reuse. Only for a run that has ended. */
  memory(): Memory | undefined {
    return this.method.handOver(this.extensions.memory !== undefined);
  }

  result(): Result {
    const { incumbent, method, limits } = this;
    const { point, certificate } = incumbent;
    incumbent.finish();
    this.general.addResiduals(point, certificate);
    const status = this.status === "numerical-error" ? this.status : (this.verdict ?? this.status);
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

  private makeRayWatch(): RayWatch | undefined {
    const { saddle, scale, incumbent, options, extensions } = this;
    if (!incumbent.canAccept) return undefined;
    if (extensions.findRay) return new RayWatch(extensions.findRay);
    if (extensions.certify || scale.isExtreme) return undefined;
    const phaseOne = isAuto(options) ? new PhaseOne(saddle, scale) : undefined;
    return new RayWatch(generalRays(saddle, incumbent.point.x), phaseOne);
  }

  private makeController(allowsNewton: boolean): Controller {
    const { saddle, method, incumbent, rays, limits, options, extensions } = this;
    const general = this.isGeneralAuto ? "general" : undefined;
    return new Controller({
      method,
      incumbent,
      rays,
      limits,
      newton: allowsNewton ? new NewtonSchedule(saddle, method.plainCost) : undefined,
      confirmsAs: extensions.findRay ? "program" : general,
      polishes: options.polish !== false,
      wantsExactness: extensions.wantsExactness === true,
    });
  }

  /** Whether the method is "auto" and the certificate is the general one. */
  private get isGeneralAuto(): boolean {
    return isAuto(this.options) && !this.extensions.certify;
  }

  private get products(): number {
    return this.K.products + (this.method.factorised?.system.products ?? 0);
  }

  private get restarts(): number {
    return (this.plan.restarted?.restarts ?? 0) + (this.method.factorised?.restarts ?? 0);
  }

  private get interval(): number {
    const { factorised, isFactorising, path } = this.method;
    if (factorised && path) return CHANGEOVER.epochsPerCheck * factorised.pathEpoch;
    if (factorised && isFactorising) return checkInterval(factorised.iteration);
    // A tolerance that is met is soon confirmed, and a long interval would overshoot that.
    const own = this.incumbent.holds ? undefined : this.extensions.checkInterval;
    return (own ?? checkInterval)(this.limits.iterations);
  }

  private get verdict(): Status | undefined {
    return this.rays?.found?.claim ?? (this.controller.accepts ? "optimal" : undefined);
  }

  private check(): Status | undefined {
    const { incumbent, method, extensions } = this;
    const { iterations } = this.limits;
    const hasRestarted = this.restarts > this.restartsChecked;
    this.restartsChecked = this.restarts;
    const point = method.current();
    const source = iterations > 0 ? "iteration" : "start";
    if (!incumbent.offer(point, source)) return method.abandon() ? undefined : "numerical-error";
    // Users write 1e20 for infinity. A point that reaches such a bound may be a ray itself.
    const isAcceptedOrLost = incumbent.holds || incumbent.latest.error === Infinity;
    if (isAcceptedOrLost && maxAbs(point.x) + maxAbs(point.Kx) >= 1e19)
      this.rays?.test(point, source);
    if (!this.verdict) this.rays?.watch(point, iterations, incumbent.latest);
    if (!this.verdict && this.isGeneralAuto && iterations > 0) {
      offerZeros(incumbent, this.K, this.scale, point);
    }
    if (!this.verdict) {
      const polished = extensions.polish?.(point, iterations, incumbent.latest);
      if (polished) {
        incumbent.offer(
          refreshProducts(this.K, { ...zeroPoint(this.K), ...polished }),
          "polishing",
        );
      }
    }
    if (!this.verdict) this.controller.afterCheck(hasRestarted);
    else if (!this.rays?.found) this.controller.polishAccepted();
    if (!this.limits.ending() && extensions.givesUp?.(iterations))
      this.limits.end("iteration-limit");
    this.nextCheck = iterations + (this.checkEvery ?? this.interval);
    this.options.onProgress?.(this.progress());
    return this.verdict;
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

/** Whether a run may factorise, if the option `factorize` leaves that open. */
function mayFactorize(options: SolveOptions, extensions: Extensions): boolean {
  // A family with a certificate of its own must opt in.
  if (extensions.certify && extensions.mayChangeOver === undefined) return false;
  if (extensions.findRay) return true;
  // These options ask for the plain iteration.
  const { restart, balance, scaling, average } = options;
  return restart !== false && balance !== false && scaling !== false && average !== true;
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
