import { addScaled, norm } from "@grpda/linalg/internal";
import type { Certificate } from "../certificate/certificate.js";
import type { Ray, RayFinder } from "../certificate/rays.js";
import type { Point } from "../problem/point.js";
import type { SolvedBy } from "../result.js";
import { RAY_WATCH } from "../tuning/schedules.js";
import type { PhaseOne } from "./phase-one.js";

const PARTS = ["x", "y", "Kx", "KTy"] as const;

/** Without a solution the iterates run off along a ray. This watches their moves for one. */
export class RayWatch {
  found: Ray | undefined;
  source: SolvedBy = "iteration";
  private readonly find: RayFinder;
  private readonly phaseOne: PhaseOne | undefined;
  private last: Point | undefined;
  private lastError = Infinity;
  private nextLook = 0;
  private skipped = 0;

  constructor(find: RayFinder, phaseOne?: PhaseOne) {
    this.find = find;
    this.phaseOne = phaseOne;
  }

  /** Tries the move since the last look, and the point itself, unless the error is falling fast. */
  watch(point: Point, iteration: number, certificate: Certificate): void {
    // A finite gap shows that both the problem and its dual are feasible.
    if (certificate.kind === "gap") return;
    this.phaseOne?.follow(point, iteration);
    if (iteration < this.nextLook) return;
    const { last, lastError } = this;
    this.nextLook = RAY_WATCH.spacing * iteration;
    this.lastError = certificate.error;
    // A large point grows slowly even along a ray, so every fourth look tests anyway.
    const isGrowing =
      last &&
      (norm(point.x) > RAY_WATCH.growth * norm(last.x) ||
        norm(point.y) > RAY_WATCH.growth * norm(last.y));
    const isSuspect = iteration >= RAY_WATCH.first && (isGrowing || ++this.skipped % 4 === 0);
    if (last && isSuspect && !(certificate.error < 0.8 * lastError)) {
      for (const part of PARTS) addScaled(last[part], point[part], -1, last[part]);
      this.test(last, "iteration") || this.test(point, "iteration");
    }
    const nearest = !this.found && isGrowing && this.phaseOne?.direction;
    if (nearest) this.test(nearest, "iteration");
    const { x, y, Kx, KTy } = point;
    if (last) for (const part of PARTS) last[part].set(point[part]);
    else this.last = { x: x.slice(), y: y.slice(), Kx: Kx.slice(), KTy: KTy.slice() };
  }

  test(direction: Point, source: SolvedBy): boolean {
    if (!this.found) this.source = source;
    this.found ??= this.find(direction);
    return this.found !== undefined;
  }
}
