import { Command, InvalidArgumentError } from "commander";
import { inRepository } from "./paths.js";

/** The flags that every subcommand has. */
export interface CommonFlags {
  readonly out: string;
  readonly filter?: RegExp;
  readonly quick?: boolean;
}

/** A subcommand with the common flags. */
export function subcommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option("--filter <pattern>", "run only what this regular expression matches", pattern)
    .option("--quick", "a short form of the run")
    .option("--out <folder>", "where results are written", inRepository("bench-results"));
}

/** The items whose names pass `--filter`. If none does, the error lists the names. */
export function selected<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  { filter }: Pick<CommonFlags, "filter">,
): Item[] {
  const kept = items.filter((item) => filter?.test(nameOf(item)) ?? true);
  if (kept.length > 0) return kept;
  throw new InvalidArgumentError(`--filter matches none of:\n  ${items.map(nameOf).join("\n  ")}`);
}

function pattern(text: string): RegExp {
  try {
    return new RegExp(text, "i");
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

function numberFlag(range: string, isInRange: (value: number) => boolean) {
  return (text: string): number => {
    if (text.trim() !== "" && isInRange(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It must be ${range}.`);
  };
}

/** Parsers for the values of flags. */
export const positiveNumber = numberFlag("a positive number", (v) => v > 0 && v < Infinity);
export const positiveInteger = numberFlag(
  "a positive integer",
  (v) => v > 0 && Number.isInteger(v),
);
export const seed = numberFlag("a whole number below 2³²", (v) => v >>> 0 === v);
