import { InputError } from "@grpda/linalg";
import { checkNumber } from "@grpda/linalg/internal";
import { Balance } from "../layers/balance.js";
import { boundedSteps, type DiagonalSteps, searchedSteps } from "../layers/diagonal-steps.js";
import { equilibrate } from "../layers/equilibrate.js";
import { Restarted } from "../layers/restarts.js";
import { Unscaled } from "../layers/scaling.js";
import { Swapped } from "../layers/swap.js";
import { METHODS, type MethodName } from "../methods/catalogue.js";
import { STEP_PRODUCT } from "../methods/halpern.js";
import type { Method } from "../methods/method.js";
import { isAuto, type SolveOptions } from "../options.js";
import { type DataScale, dataScale } from "../problem/data-scale.js";
import { type Point, zeroPoint } from "../problem/point.js";
import { type Saddle, spacesOf } from "../problem/saddle.js";
import { AUTOMATIC_PSI } from "../tuning/iteration.js";

/** A method inside its layers. */
export interface Plan {
  readonly name: MethodName;
  readonly method: Method;
  readonly restarted: { readonly restarts: number } | undefined;
}

/** Turns options into a method that is ready to step from `start`, in the caller's variables. */
export function scaledPlan(
  saddle: Saddle,
  scale: DataScale,
  start: Point,
  options: SolveOptions,
  age?: number,
): Plan {
  // A given γ holds in the caller's variables only.
  const scales = (options.scaling ?? isAuto(options)) && options.gamma === undefined;
  const scaling = scales ? equilibrate(saddle) : undefined;
  if (!scaling) return plan(saddle, scale, start, options, age);
  const scaledStart = scaling.toScaled(zeroPoint(saddle.K), start);
  const scaled = plan(scaling.saddle, dataScale(scaling.saddle), scaledStart, options, age);
  return { ...scaled, method: new Unscaled(scaled.method, scaling) };
}

function plan(
  saddle: Saddle,
  scale: DataScale,
  start: Point,
  options: SolveOptions,
  age?: number,
): Plan {
  const { method: asked = "auto" } = options;
  const isAutomatic = asked === "auto";
  const name = isAutomatic ? automaticMethod(saddle, options) : asked;
  const { restart = isAutomatic || asked === "halpern" } = options;
  const { balance = restart || isAutomatic } = options;
  const preset = METHODS[name];
  const swaps = options.swap ?? (!isAutomatic && isSwapBetter(name, saddle, options));
  const parameters = {
    psi: options.psi ?? (isAutomatic ? AUTOMATIC_PSI : preset.psi.usual),
    tau: options.tau,
    beta: options.beta ?? (balance ? (scale.y / scale.x) ** 2 : 1),
    shrink: options.shrink ?? 0.7,
    slack: options.slack ?? preset.slack.usual,
    gamma: name === "agrpda-l" ? modulus(saddle, swaps, options.gamma) : 0,
  };
  const spaces = spacesOf(saddle);
  const metrical = { ...saddle, spaces };
  const method = swaps
    ? new Swapped(preset.create, saddle, start, parameters)
    : preset.create(metrical, start, parameters);
  if (!restart) return { name, method, restarted: undefined };
  const diagonal = balance && !swaps ? diagonalFor(name, method, metrical, options) : undefined;
  const metric = balance ? new Balance(method, spaces, diagonal) : undefined;
  const restarted = new Restarted(method, metrical, metric, age);
  return { name, method: restarted, restarted };
}

/**
 * Step scales are for GRPDA-L, and for Halpern's iteration if the problem has its own reflection.
 */
function diagonalFor(
  name: MethodName,
  { tau, beta }: Method,
  saddle: Saddle,
  options: SolveOptions,
): DiagonalSteps | undefined {
  const { K, reflection } = saddle;
  if (name === "halpern" && reflection) {
    return boundedSteps(K, spacesOf(saddle), reflection, Math.sqrt(STEP_PRODUCT / beta) / tau);
  }
  const { scaling = isAuto(options) } = options;
  return name === "grpda-l" && scaling ? searchedSteps(saddle, spacesOf(saddle)) : undefined;
}

/**
 * With restarts, acceleration is faster only if g alone is strongly convex. If f* is, restarts
 * already give a linear rate, and after the swap each trial would cost a product.
 */
function automaticMethod({ g, fConjugate }: Saddle, options: SolveOptions): MethodName {
  const { accelerate = true, psi = AUTOMATIC_PSI, swap = false } = options;
  const helps = (g.strongConvexity ?? 0) > 0 && !fConjugate.strongConvexity && !swap;
  return accelerate && helps && psi > METHODS["agrpda-l"].psi.low ? "agrpda-l" : "grpda-l";
}

function isSwapBetter(name: MethodName, { g, fConjugate }: Saddle, options: SolveOptions): boolean {
  if (name === "agrpda-l") {
    const { gamma = Number.MIN_VALUE } = options;
    const primal = g.strongConvexity ?? 0;
    return primal < gamma && (fConjugate.strongConvexity ?? 0) > primal;
  }
  // A caller who gives τ₀ wants the printed sequence, which a swap would change.
  const isFree = METHODS[name].hasLinesearch && options.tau === undefined;
  return isFree && g.affineProx !== undefined && fConjugate.affineProx === undefined;
}

/** The γ of Algorithm 4.1. A function that declares nothing is taken at the caller's word. */
function modulus({ g, fConjugate }: Saddle, swaps: boolean, gamma: number | undefined): number {
  const declared = (swaps ? fConjugate : g).strongConvexity ?? 0;
  if (declared > 0) {
    const range = `in (0, ${declared}], the strong convexity of ${swaps ? "f*" : "g"}`;
    checkNumber(gamma, "gamma", range, (value) => value <= declared);
    return gamma ?? declared;
  }
  if (gamma !== undefined) return gamma;
  const remedy = "declare strongConvexity on the function, or pass gamma";
  throw new InputError(
    "method",
    `The method "agrpda-l" needs a strongly convex g or f*: ${remedy}`,
  );
}
