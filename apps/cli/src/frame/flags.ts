import { type Command, InvalidArgumentError } from "commander";

/** The flags of every solving command. */
export interface SolvingFlags {
  json?: boolean;
  tolerance?: number;
  timeLimit?: number;
  maxIterations?: number;
  method?: string;
  threads?: number;
  plot?: string;
}

/** The parser of a flag whose value is a finite number that passes `isValid`. */
export function numberFlag(
  expected: string,
  isValid: (value: number) => boolean,
): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isFinite(value) && isValid(value)) return value;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

export const positive = numberFlag("a number above 0", (value) => value > 0);
export const nonnegative = numberFlag("a number, 0 or more", (value) => value >= 0);
export const wholeNumber = (least: number): ((text: string) => number) =>
  numberFlag(`a whole number, ${least} or more`, (n) => Number.isSafeInteger(n) && n >= least);

/** Adds the flags of {@link SolvingFlags}. `plotted` says what --plot draws. */
export function addSolvingFlags(
  command: Command,
  plotted = "the convergence",
  tolerance = "1e-6",
): Command {
  return command
    .optionsGroup("Solving:")
    .option(
      "--tolerance <T>",
      `the relative accuracy to certify (default: ${tolerance})`,
      nonnegative,
    )
    .option(
      "--time-limit <seconds>",
      "stop then, reading included, with the best answer so far",
      positive,
    )
    .option("--max-iterations <N>", "stop then, with the best answer so far", wholeNumber(1))
    .option("--method <name>", "auto (default), grpda, grpda-l, agrpda-l, pda, pda-l, ...")
    .option("--threads <N>", "how many may share the work (default: one a core)", wholeNumber(1))
    .optionsGroup("Output:")
    .option("--json", "print the result as one JSON object")
    .option("--plot <file.svg>", `draw ${plotted}`);
}

/** The examples at the end of a help page: `command.addHelpText("after", examples([...]))`. */
export function examples(list: [line: string, meaning: string][]): string {
  return `\nExamples:\n${list.map(([line, meaning]) => `  ${line}\n      ${meaning}`).join("\n")}`;
}

/** The message for a flag that has swallowed the next one for want of a value, as in --out --json. */
export function lackOfValue(words: string[], { options }: Command): string | undefined {
  for (const [k, word] of words.entries()) {
    if (word === "--") break;
    const option = options.find(({ long }) => long === word);
    const next = words[k + 1];
    if (!option?.required || !next?.startsWith("--")) continue;
    const takesFile = /<\w+\.\w+>/.test(option.flags);
    if (takesFile || options.some(({ long }) => long === next.split("=")[0])) {
      return `${word} needs a value, but ${next} follows it; if that is the value, write ${word}=${next}`;
    }
  }
  return undefined;
}

/** A library's message about one of its options, with the option spelled as the user's flag. */
export function withFlagNames(message: string, argument: string, command: Command): string {
  const flag = command.options.find((option) => option.attributeName() === argument)?.long;
  return flag && message.startsWith(`${argument} `)
    ? flag + message.slice(argument.length)
    : message;
}
