import type { LinearOperator } from "@grpda/linalg";
import type { ConvexFunction } from "@grpda/prox";
import { copyPoint, type Pair, type Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { RestartableMethod } from "./method.js";

/** The state that all methods have. A method takes over the point that it starts from. */
export abstract class BaseMethod implements RestartableMethod {
  tau: number;
  beta: number;
  protected readonly K: LinearOperator;
  protected readonly g: ConvexFunction;
  protected readonly fConjugate: ConvexFunction;
  protected readonly point: Point;

  constructor(saddle: Saddle, start: Point, tau: number, beta: number) {
    this.K = saddle.K;
    this.g = saddle.g;
    this.fConjugate = saddle.fConjugate;
    this.point = start;
    this.tau = tau;
    this.beta = beta;
  }

  abstract step(): boolean;

  get weight(): number {
    return this.tau;
  }

  get extraTrials(): number {
    return 0;
  }

  current(): Point {
    return this.point;
  }

  pair(): Pair {
    return this.point;
  }

  restart(from: Point, beta: number): void {
    copyPoint(this.point, from);
    this.tau *= Math.sqrt(this.beta / beta);
    this.beta = beta;
  }
}
