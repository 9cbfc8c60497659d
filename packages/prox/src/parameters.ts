import { InputError } from "./input-error.js";

/** One number for all coordinates, or one for each. */
export type PerCoordinate = number | ArrayLike<number>;

/** What a number must be, in words and as a test. */
export type Requirement = readonly [description: string, holds: (entry: number) => boolean];

export const FINITE: Requirement = ["a finite number", (t) => Number.isFinite(t)];
export const NONNEGATIVE: Requirement = ["a finite number ≥ 0", (t) => t >= 0 && t < Infinity];
export const POSITIVE: Requirement = ["a finite number > 0", (t) => t > 0 && t < Infinity];
export const COUNT: Requirement = ["a whole number ≥ 1", (t) => Number.isInteger(t) && t >= 1];
export const LOWER_BOUND: Requirement = ["a number or -Infinity", (t) => t < Infinity];
export const UPPER_BOUND: Requirement = ["a number or Infinity", (t) => t > -Infinity];

/** Throws the error for `found` at `place` in the argument `name`. */
export function reject(name: string, expected: string, found: unknown, place = ""): never {
  const shown = typeof found === "number" || found == null ? found : `of type ${typeof found}`;
  throw new InputError(name, `${name}${place} must be ${expected}, but is ${shown}.`);
}

export function checkedNumber(name: string, value: number, [what, holds]: Requirement): number {
  if (typeof value !== "number" || !holds(value)) reject(name, what, value);
  return value;
}

/** A checked copy, so that a later change to the caller's array changes nothing here. */
export function checkedVector(
  name: string,
  values: ArrayLike<number>,
  [what, holds]: Requirement = FINITE,
  place = "",
): Float64Array {
  if (typeof values !== "object" || !Number.isInteger(values?.length)) {
    reject(name, "an array of numbers", values, place);
  }
  if (values.length < 1) reject(name, "at least 1", values.length, `${place}.length`);
  for (let i = 0; i < values.length; i++) {
    const entry = values[i];
    if (typeof entry !== "number" || !holds(entry)) reject(name, what, entry, `${place}[${i}]`);
  }
  return new Float64Array(values);
}

/** A checked parameter to be read with `at`. A single number becomes an array of one. */
export function perCoordinate(name: string, value: PerCoordinate, rule: Requirement): Float64Array {
  return typeof value === "object"
    ? checkedVector(name, value, rule)
    : Float64Array.of(checkedNumber(name, value, rule));
}

/** The parameter of coordinate i. */
export const at = (parameter: Float64Array, i: number): number =>
  parameter[parameter.length > 1 ? i : 0];

/** The length of x that the parameters fix, if any is a vector. They must agree. */
export function commonSize(parameters: Record<string, PerCoordinate>): number | undefined {
  let size: number | undefined;
  for (const [name, value] of Object.entries(parameters)) {
    if (typeof value === "number") continue;
    checkLength(name, value.length, size);
    size = value.length;
  }
  return size;
}

export function checkLength(name: string, length: number, size: number | undefined): void {
  if (size !== undefined && length !== size) reject(name, `${size}`, length, ".length");
}

/** For a function that fixes no size, and so meets its vector only when it is called. */
export function checkLeastLength(x: Float64Array, least: number): void {
  if (x.length >= least) return;
  throw new InputError("x", `x must have at least ${least} entries, but has ${x.length}.`);
}

export function checkFunction(
  name: string,
  f: { value?: unknown; prox?: unknown },
  place = "",
): void {
  if (typeof f?.prox !== "function" || typeof f.value !== "function") {
    throw new InputError(
      name,
      `${name}${place} must be a convex function, with value and prox methods.`,
    );
  }
}

/** A parameter derived from others: one number if they all are, and else a vector. */
export function mapCoordinates(
  size: number | undefined,
  entry: (i: number) => number,
): PerCoordinate {
  return size === undefined ? entry(0) : new Float64Array(size).map((_, i) => entry(i));
}

export function checkOptions(name: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) reject(name, "an object", options);
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    throw new InputError(key, `${key} is not one of the ${name}: ${known.join(", ")}.`);
  }
}
