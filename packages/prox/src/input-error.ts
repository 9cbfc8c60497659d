/**
 * Bad input. The message names the argument and the place in it.
 *
 * `instanceof` goes by name, so one check catches it from every grpda package, ESM or CJS.
 */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The argument or option at fault. */
  readonly argument: string;

  constructor(argument: string, message: string) {
    super(message);
    this.argument = argument;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "InputError";
  }
}
