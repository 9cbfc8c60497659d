import type { Certificate, Certifier } from "../certificate/certificate.js";
import type { RayFinder } from "../certificate/rays.js";
import type { DataScale } from "../problem/data-scale.js";
import type { Pair, Point } from "../problem/point.js";
import type { DiagonalReflection } from "../problem/saddle.js";
import type { Memory } from "./changeover.js";
import type { Limits } from "./limits.js";

/** What a family of problems can add to a run. */
export interface Extensions {
  /** Replaces the general certificate. */
  readonly certify?: Certifier;
  /** Replaces the general test of rays. With it, a tolerance of `certify` must also be confirmed. */
  readonly findRay?: RayFinder;
  /** Lets a named method give way to the factorised iteration, as "auto" does. */
  readonly mayChangeOver?: boolean;
  /** Tries the exact finish on an answer that is certified already, as where zeros matter. */
  readonly wantsExactness?: boolean;
  /** Whether `naturalUnits` has scaled K already. */
  readonly isInNaturalUnits?: boolean;
  /** What an earlier solve learned. */
  readonly memory?: Memory;
  /** Limits that this run counts towards, and must keep to. */
  readonly limits?: Limits;
  /** Called after each check; may propose a point, which is kept only if its certificate is better. */
  readonly polish?: (point: Point, iteration: number, certificate: Certificate) => Pair | undefined;
  /** Asked after each check. It ends this run as an iteration limit would, and leaves the outer limits alone. */
  readonly givesUp?: (iteration: number) => boolean;
  /** Replaces the schedule of checks, for a certificate that costs much more than an iteration. */
  readonly checkInterval?: (iteration: number) => number;
  /** Fused arithmetic for the method "halpern". */
  readonly reflection?: DiagonalReflection;
  /**
   * The iterations of earlier runs that this one continues. They count towards its epochs' length.
   */
  readonly age?: number;
  /**
   * The sizes of the data, if known. The operator and the functions are then trusted, not tested.
   */
  readonly scale?: DataScale;
}
