import { InputError } from "@grpda/linalg";

/** Whether the square of a norm, and its rounding error, are within the range of a double. */
export function isInRange(norm: number): boolean {
  return norm > 1e-130 && norm < 1e150;
}

export function outOfRange(argument: string, place: string): InputError {
  return new InputError(
    argument,
    `${place} is too large or too small to square: rescale it to between 1e-130 and 1e150`,
  );
}
