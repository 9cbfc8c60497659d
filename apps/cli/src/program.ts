import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { addFitCommand } from "./commands/fit.js";
import { addGameCommand } from "./commands/game.js";
import { addImagingCommands } from "./commands/imaging.js";
import { addProgramCommands } from "./commands/lp.js";
import { addPredictCommand } from "./commands/predict.js";
import { TimeIsUp } from "./frame/clock.js";
import { ExitCode } from "./frame/exit-code.js";
import { examples, lackOfValue, withFlagNames } from "./frame/flags.js";
import { printable, toJson } from "./frame/terminal.js";

/**
 * Each file of commands/ declares its flags and imports its work only when it runs, so that
 * starting the program costs little more than starting Node.
 */
const COMMANDS: ((program: Command) => void)[] = [
  addFitCommand,
  addPredictCommand,
  addGameCommand,
  addProgramCommands,
  addImagingCommands,
];

function createProgram(): Command {
  const program: Command = new Command("grpda")
    .description(
      "Certified solutions by the golden ratio primal-dual algorithm with linesearch.\nExit codes: 0 an answer within the tolerance, 2 bad input, 3 a limit was reached first.",
    )
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      outputError: (text) => complain(withHint(text.replace(/^error: /, ""), program)),
    })
    .addHelpText(
      "after",
      examples([
        ["grpda fit examples/houses.csv --target price", "a sparse model, cross-validated"],
        ["grpda game examples/penalty-kick.csv", "the value and both strategies"],
        ["grpda fit --help", "the flags of one command"],
      ]),
    );
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}

/** A flag that takes a list, such as --ignore, swallows a file that is named after it. */
function withHint(message: string, { commands }: Command): string {
  const hasList = (command: Command): boolean =>
    command.options.some((flag) => flag.variadic && command.getOptionValue(flag.attributeName()));
  const isSwallowed = message.startsWith("missing required argument") && commands.some(hasList);
  return isSwallowed ? `${message.trim()}; name it before any flag that takes a list` : message;
}

function complain(message: string): void {
  process.stderr.write(`grpda: ${printable(message.trim().replaceAll("\n", " "))}\n`);
}

/** Runs the command line, and sets the exit code. Every failure is one line on standard error. */
export async function run(words: string[]): Promise<void> {
  // A reader such as `head` may close the pipe once it has seen enough.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    complain(`cannot write the output: ${error.message}`);
    process.exitCode = ExitCode.failure;
  });
  const program = createProgram();
  let command = program;
  program.hook("preAction", (_, chosen) => {
    command = chosen;
    const fault = lackOfValue(words, chosen);
    if (fault) program.error(fault);
  });
  try {
    await program.parseAsync(words.length > 0 ? words : ["--help"], { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? ExitCode.certified : ExitCode.badInput;
    } else if (error instanceof TimeIsUp) {
      if (command.getOptionValue("json")) process.stdout.write(toJson({ status: "time-limit" }));
      complain(error.message);
      process.exitCode = ExitCode.limit;
    } else if (error instanceof Error && error.name === "InputError" && "argument" in error) {
      complain(withFlagNames(error.message, String(error.argument), command));
      process.exitCode = ExitCode.badInput;
    } else {
      if (process.env.GRPDA_DEBUG) throw error;
      complain(`${error} (set GRPDA_DEBUG=1 to see where)`);
      process.exitCode = ExitCode.failure;
    }
  }
}
