import type { DeblurOptions } from "@grpda/problems";
import { type Command, Option } from "commander";
import {
  addSolvingFlags,
  examples,
  nonnegative,
  positive,
  type SolvingFlags,
  wholeNumber,
} from "../frame/flags.js";

export interface ImagingFlags
  extends SolvingFlags,
    Pick<
      DeblurOptions,
      | "weight"
      | "regularizer"
      | "smoothing"
      | "secondOrder"
      | "loss"
      | "tile"
      | "sigma"
      | "boundary"
    > {
  depth?: "8" | "16";
  kernel?: string;
  mask?: string;
}

export type Restoration = "denoise" | "deblur" | "inpaint";

const ESTIMATED = "more is smoother (default: from an estimate of the noise)";

function lossOption(): Option {
  const meaning = "squared (default) for grain, l1 for specks, poisson for photon counts";
  return new Option("--loss <name>", meaning);
}

/** Declares what the three commands share. `addOwn` puts a command's own flags first. */
function addCommand(
  program: Command,
  name: Restoration,
  addOwn: (command: Command) => Command,
): Command {
  const command = program
    .command(name)
    .argument("<input>", "a PNG or JPEG; - for standard input")
    .argument("<output>", "the PNG to write")
    .optionsGroup("Model:");
  addOwn(command)
    .option("--regularizer <name>", "tv (default), anisotropic, huber, or tgv for smooth shading")
    .option(
      "--smoothing <S>",
      "for huber: gradients below this stay smooth (default: 0.01)",
      positive,
    )
    .option(
      "--second-order <R>",
      "for tgv: the weight of bends over that of edges (default: 2)",
      positive,
    )
    .optionsGroup("Solving:")
    .option(
      "--tile <pixels>",
      "solve in tiles of this side (default: for large pictures)",
      wholeNumber(16),
    );
  return addSolvingFlags(command, undefined, "1e-3")
    .addOption(
      new Option("--depth <bits>", "of the output (default: as the input)").choices(["8", "16"]),
    )
    .action(async (input: string, output: string, flags: ImagingFlags) => {
      const { runRestoration } = await import("../imaging/run.js");
      await runRestoration(name, input, output, flags);
    });
}

export function addImagingCommands(program: Command): void {
  addCommand(program, "denoise", (command) =>
    command.option("--weight <W>", ESTIMATED, nonnegative).addOption(lossOption()),
  )
    .summary("remove the noise from a picture")
    .description("Remove noise and keep edges, by total variation. White is 1 and black is 0.")
    .addHelpText(
      "after",
      examples([
        ["grpda denoise examples/noisy.png clean.png", "with the weight chosen for you"],
        ["grpda denoise examples/specks.png clean.png --loss l1", "salt-and-pepper noise"],
      ]),
    );

  addCommand(program, "deblur", (command) =>
    command
      .addOption(
        new Option("--sigma <pixels>", "the standard deviation of a Gaussian blur")
          .argParser(positive)
          .conflicts("kernel"),
      )
      .option(
        "--kernel <file>",
        "any other blur, as a picture or a table; it is scaled to sum to 1",
      )
      .option("--boundary <name>", "reflect (default), mirror, nearest, periodic or zero")
      .option("--weight <W>", ESTIMATED, nonnegative)
      .addOption(lossOption()),
  )
    .summary("sharpen a picture whose blur is known")
    .description("Undo a known blur, given by --sigma or --kernel, without raising the noise.")
    .addHelpText(
      "after",
      examples([["grpda deblur examples/blurred.png sharp.png --sigma 1.5", "a Gaussian blur"]]),
    );

  addCommand(program, "inpaint", (command) =>
    command
      .requiredOption("--mask <file>", "a picture of the same size, white where pixels are missing")
      .option(
        "--weight <W>",
        "also denoise the other pixels (default: keep them exactly)",
        nonnegative,
      ),
  )
    .summary("fill in the missing parts of a picture")
    .description("Fill in scratches, lettering or lost pixels from what surrounds them.")
    .addHelpText(
      "after",
      examples([
        [
          "grpda inpaint examples/scratched.png whole.png --mask examples/scratches.png",
          "remove the scratches",
        ],
      ]),
    );
}
