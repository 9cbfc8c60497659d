import { oneForEach, toVector, withThreads } from "@grpda/linalg/internal";
import { GeneralCertifier } from "../certificate/general-certifier.js";
import { Referee } from "../certificate/referee.js";
import { Average } from "../layers/average.js";
import { equilibrate } from "../layers/equilibrate.js";
import { Unscaled } from "../layers/scaling.js";
import type { Method } from "../methods/method.js";
import {
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  isAuto,
  type SolveOptions,
} from "../options.js";
import { CountedOperator } from "../problem/counted-operator.js";
import { dataScale } from "../problem/data-scale.js";
import { clonePair, refreshProducts, zeroPoint } from "../problem/point.js";
import { type Problem, toSaddle } from "../problem/problem.js";
import type { Progress, Result, State, Status } from "../result.js";
import type { Extensions } from "./extensions.js";
import { type Plan, plan } from "./plan.js";

/** Iterations until the next check, which costs about one: under a tenth of the run, either way. */
function checkInterval(iteration: number): number {
  return Math.min(Math.max(iteration >> 4, 10), 64);
}

/** The driver: it owns limits, stopping and reporting, for every method. */
export class Run {
  /** Undefined while the run goes on. */
  status: Status | undefined;
  iteration = 0;
  private readonly began = performance.now();
  private readonly options: SolveOptions;
  private readonly extensions: Extensions;
  private readonly K: CountedOperator;
  private readonly plan: Plan;
  private readonly method: Method;
  private readonly general: GeneralCertifier;
  private readonly referee: Referee;
  private readonly average: Average | undefined;
  private readonly checkEvery: number | undefined;
  private nextCheck = 0;
  private restartsChecked = 0;

  /** @param options As `solverOptions` returns them. */
  constructor(problem: Problem, options: SolveOptions, extensions: Extensions = {}) {
    const given = toSaddle(problem, extensions.scale !== undefined);
    const K = new CountedOperator(withThreads(given.K, options.threads));
    const reflection = extensions.reflection && K.countingReflection(extensions.reflection);
    const fused = extensions.fused && K.countingSteps(extensions.fused);
    const saddle = { ...given, K, reflection, fused };
    const start = zeroPoint(K);
    if (options.x0 !== undefined) start.x = toVector(options.x0, "x0", oneForEach("columns", K));
    if (options.y0 !== undefined) start.y = toVector(options.y0, "y0", oneForEach("rows", K));
    refreshProducts(K, start);
    this.K = K;
    this.options = options;
    this.extensions = extensions;
    this.average = options.average ? new Average(clonePair(start)) : undefined;

    const scale = extensions.scale ?? dataScale(saddle);
    // A given γ holds in the caller's variables only.
    const scales = (options.scaling ?? isAuto(options)) && options.gamma === undefined;
    const scaling = scales ? equilibrate(saddle) : undefined;
    const scaled = scaling && { scaling, scale: dataScale(scaling.saddle) };
    this.plan = scaled
      ? plan(
          scaling.saddle,
          scaled.scale,
          scaling.toScaled(zeroPoint(K), start),
          options,
          extensions.age,
        )
      : plan(saddle, scale, start, options, extensions.age);
    this.method = scaling ? new Unscaled(this.plan.method, scaling) : this.plan.method;

    const { tolerance = DEFAULT_TOLERANCE, absoluteTolerance = 0 } = options;
    const isPrinted = !isAuto(options) && !this.plan.restarted && !extensions.polish;
    this.general = new GeneralCertifier({ saddle, scale, scaled });
    const certify = extensions.certify ?? this.general.certify.bind(this.general);
    this.referee = new Referee(K, certify, { tolerance, absoluteTolerance }, !isPrinted);
    this.checkEvery =
      options.checkEvery ?? (isPrinted && !extensions.checkInterval ? 1 : undefined);
    this.status = this.check() ?? this.limitReached();
  }

  /** One iteration. */
  advance(): void {
    const { method } = this;
    if (!method.step()) {
      this.status = "numerical-error";
      return;
    }
    this.iteration++;
    this.average?.add(method.current(), method.weight);
    const hasRestarted = this.restarts > this.restartsChecked && !this.extensions.checkInterval;
    const isDue = this.iteration >= this.nextCheck || hasRestarted;
    this.status = isDue ? this.check() : undefined;
    const ending = this.options.stop?.(this.state()) ? "stopped" : this.limitReached();
    if (ending) this.status ??= (isDue ? undefined : this.check()) ?? ending;
  }

  /** Ends the run from outside. */
  stop(): void {
    this.status ??= this.check() ?? "stopped";
  }

  /** The state, with the method's own vectors. */
  state(): State {
    const { method } = this;
    const { x, y, Kx, KTy } = method.current();
    const { iteration, seconds, objective, gap, error, threshold } = this.progress();
    const { tau, beta, extraTrials } = method;
    const { products } = this.K;
    const average = this.average?.mean;
    // biome-ignore format: a spread of the parts would cost more than a small problem's iteration
    return { iteration, seconds, objective, gap, error, threshold, x, y, Kx, KTy, tau, beta, extraTrials, products, average };
  }

  result(): Result {
    const { referee } = this;
    const { answer, certificate } = referee;
    referee.finish();
    this.general.addResiduals(answer, certificate);
    const isSound = referee.isSatisfied && this.status !== "numerical-error";
    return {
      status: isSound ? certificate.claim : (this.status ?? "stopped"),
      x: answer.x,
      y: answer.y,
      objective: certificate.objective,
      certificate: certificate.kind,
      gap: known(certificate.gap),
      primalResidual: certificate.primalResidual,
      dualResidual: certificate.dualResidual,
      error: certificate.error,
      threshold: certificate.threshold,
      dualScale: certificate.dualScale,
      method: this.plan.name,
      backend: this.K.backend,
      iterations: this.iteration,
      extraTrials: this.method.extraTrials,
      restarts: this.restarts,
      products: this.K.products,
      seconds: this.seconds,
      ...(this.average && { average: this.average.mean }),
    };
  }

  private get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  private get restarts(): number {
    return this.plan.restarted?.restarts ?? 0;
  }

  private check(): Status | undefined {
    const { referee, iteration } = this;
    this.restartsChecked = this.restarts;
    const point = this.method.current();
    if (!referee.offer(point)) return "numerical-error";
    const polished = referee.isSatisfied
      ? undefined
      : this.extensions.polish?.(point, iteration, referee.latest);
    if (polished) referee.offer(refreshProducts(this.K, { ...zeroPoint(this.K), ...polished }));
    const interval = this.extensions.checkInterval ?? checkInterval;
    this.nextCheck = iteration + (this.checkEvery ?? interval(iteration));
    this.options.onProgress?.(this.progress());
    return referee.isSatisfied ? referee.certificate.claim : undefined;
  }

  private limitReached(): Status | undefined {
    const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit } = this.options;
    if (this.iteration >= maxIterations) return "iteration-limit";
    return timeLimit !== undefined && this.seconds >= timeLimit ? "time-limit" : undefined;
  }

  /** The figures of the answer so far. */
  private progress(): Progress {
    const { objective, gap, error, threshold } = this.referee.certificate;
    const { iteration, seconds } = this;
    return { iteration, seconds, objective, gap: known(gap), error, threshold };
  }
}

function known(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
