import { InputError } from "./input-error.js";

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "object" && value !== null) return isList(value) ? "an array" : "an object";
  return String(value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return (
    typeof value === "object" && value !== null && Number.isInteger(Reflect.get(value, "length"))
  );
}

export function notFinite(argument: string, place: string, value: unknown): InputError {
  return new InputError(argument, `${place} is ${show(value)}, but must be a finite number`);
}

/** A copy of a vector of finite numbers. `expected` is its length, and the reason for it. */
export function toVector(
  values: ArrayLike<number>,
  argument: string,
  expected?: { readonly length: number; readonly because: string },
): Float64Array {
  if (!isList(values)) {
    throw new InputError(argument, `${argument} must be an array of numbers, not ${show(values)}`);
  }
  if (expected && values.length !== expected.length) {
    const needed = `needs ${expected.length}, because ${expected.because}`;
    throw new InputError(argument, `${argument} has ${values.length} entries but ${needed}`);
  }
  const vector = new Float64Array(values.length);
  for (let i = 0; i < vector.length; i++) {
    const entry = values[i];
    if (!Number.isFinite(entry)) throw notFinite(argument, `${argument}[${i}]`, entry);
    vector[i] = entry;
  }
  return vector;
}

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

/** For `toVector`: one entry for each of the rows or columns of a matrix. */
export function oneForEach(
  side: keyof Shape,
  shape: Shape,
  name: string = "K",
): { length: number; because: string } {
  return { length: shape[side], because: `${name} is ${shape.rows}×${shape.columns}` };
}

export function checkShape({ rows, columns }: Shape, argument: string): void {
  if (rows === 0 || columns === 0) {
    throw new InputError(argument, `${argument} is empty (${rows}×${columns})`);
  }
  checkCount(rows, argument, `${argument}.rows`);
  checkCount(columns, argument, `${argument}.columns`);
}

/** Refuses an options object with a key that is not among `known`. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError("options", `options must be an object, not ${show(options)}`);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const message = `Unknown option ${show(unknown)}. The options are ${known.join(", ")}`;
    throw new InputError(unknown, message);
  }
}

/** Refuses a value that is neither undefined nor one of `choices`. */
export function checkChoice(value: unknown, argument: string, choices: readonly unknown[]): void {
  if (value === undefined || choices.includes(value)) return;
  const message = `${argument} is ${show(value)}, but must be one of ${choices.map(show).join(", ")}`;
  throw new InputError(argument, message);
}

/** Refuses a value that is neither undefined nor a number in a range, which `range` puts in words. */
export function checkNumber(
  value: unknown,
  argument: string,
  range: string,
  isInRange: (value: number) => boolean,
): void {
  if (value === undefined || (typeof value === "number" && isInRange(value))) return;
  throw new InputError(argument, `${argument} is ${show(value)}, but must be ${range}`);
}

/** Refuses anything but a positive integer. `place` is where it sits in the argument. */
export function checkCount(value: unknown, argument: string, place: string = argument): void {
  if (Number.isSafeInteger(value) && (value as number) > 0) return;
  throw new InputError(argument, `${place} is ${show(value)}, but must be a positive integer`);
}

export function checkList(value: unknown, argument: string, place: string = argument): void {
  if (!isList(value))
    throw new InputError(argument, `${place} must be an array, not ${show(value)}`);
}

/** Refuses a list with anything but integers from 0 up to `count`. */
export function checkIndices(
  indices: ArrayLike<number>,
  count: number,
  argument: string,
  place: string = argument,
): void {
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    if (Number.isInteger(index) && index >= 0 && index < count) continue;
    const range = `an integer from 0 to ${count - 1}`;
    throw new InputError(argument, `${place}[${k}] is ${show(index)}, but must be ${range}`);
  }
}
