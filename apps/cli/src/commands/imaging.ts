import { type Command, InvalidArgumentError, Option } from "commander";
import {
  addSolvingFlags,
  examples,
  nonnegative,
  numberFlag,
  positive,
  wholeNumber,
} from "../frame/flags.js";
import type { ImagingFlags, ReconstructFlags, Restoration } from "../imaging/flags.js";

const ESTIMATED = "more is smoother (default: from an estimate of the noise)";

/** The parser of a flag that takes numbers with commas between them. */
function numbers(
  expected: string,
  isValid: (values: number[]) => boolean,
): (text: string) => number[] {
  return (text) => {
    const values = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
    if (values.every(Number.isFinite) && isValid(values)) return values;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

const range = numbers(
  "two numbers, the lower first, such as 0,255",
  (ends) => ends.length === 2 && ends[0] < ends[1],
);
const spacing = numbers(
  "two or three numbers above 0, such as 1,1,4",
  (sides) => [2, 3].includes(sides.length) && Math.min(...sides) > 0,
);
const sigma = numbers(
  "a number above 0, or one for each axis, such as 1,1,3",
  (widths) => widths.length <= 3 && Math.min(...widths) >= 0 && Math.max(...widths) > 0,
);

/** The flags that denoise and deblur share. */
function addNoiseFlags(command: Command): Command {
  return command
    .option("--weight <W>", ESTIMATED, nonnegative)
    .option(
      "--chroma <C>",
      "how much more colour is smoothed than brightness (default: 2, or 1 with --weight)",
      positive,
    )
    .option(
      "--loss <name>",
      "squared (default) for grain, l1 for specks, poisson for photon counts",
    )
    .option(
      "--spacing <X,Y,Z>",
      "the sides of a stack's voxels (default: as its file says)",
      spacing,
    );
}

/** Declares what all the commands share. `addOwn` puts a command's own flags first. */
function addCommand(
  program: Command,
  name: Restoration | "reconstruct",
  addOwn: (command: Command) => Command,
): Command {
  const isScan = name === "reconstruct";
  const command = program
    .command(name)
    .argument(
      isScan ? "<sinogram>" : "<input>",
      `a PNG, JPEG, TIFF or .npy${isScan ? ", or a table" : ""}; - for standard input`,
    )
    .argument("<output>", "the .png, .jpg, .tif or .npy to write")
    .optionsGroup("Model:");
  addOwn(command)
    .option(
      "--regularizer <name>",
      `tv, anisotropic, huber, or tgv for smooth shading (default: ${name === "deblur" ? "huber, or tv with --weight" : "tv"})`,
    )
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
    .optionsGroup("Solving:");
  if (!isScan) {
    command.option(
      "--tile <pixels>",
      "solve in tiles of this side (default: for large pictures)",
      wholeNumber(16),
    );
  }
  const depth = "of the output; 32 and 64 are floating point (default: as the input)";
  return addSolvingFlags(command, undefined, "1e-3")
    .addOption(new Option("--depth <bits>", depth).choices(["8", "16", "32", "64"]))
    .option(
      "--quality <Q>",
      "of a .jpg, from 1 to 100 (default: 95)",
      numberFlag("from 1 to 100", (value) => value >= 1 && value <= 100),
    )
    .action(async (input: string, output: string, flags: ImagingFlags & ReconstructFlags) => {
      if (isScan)
        await (await import("../imaging/reconstruct.js")).runReconstruction(input, output, flags);
      else await (await import("../imaging/run.js")).runRestoration(name, input, output, flags);
    });
}

export function addImagingCommands(program: Command): void {
  addCommand(program, "denoise", addNoiseFlags)
    .summary("remove the noise from a picture or a stack")
    .description("Remove noise and keep edges, by total variation. White is 1 and black is 0.")
    .addHelpText(
      "after",
      examples([
        ["grpda denoise examples/noisy.png clean.png", "with the weight chosen for you"],
        ["grpda denoise examples/specks.png clean.png --loss l1", "salt-and-pepper noise"],
      ]),
    );

  addCommand(program, "deblur", (command) =>
    addNoiseFlags(
      command
        .addOption(
          new Option(
            "--sigma <pixels>",
            "the standard deviation of a Gaussian blur; or X,Y or X,Y,Z",
          )
            .argParser(sigma)
            .conflicts("kernel"),
        )
        .option(
          "--kernel <file>",
          "any other blur, as a picture or a table; it is scaled to sum to 1",
        )
        .option(
          "--damping <D>",
          "more stays nearer the input (default: from the noise, or 0 with --weight)",
          nonnegative,
        )
        .option("--boundary <name>", "reflect (default), mirror, nearest, periodic or zero")
        .option(
          "--range <low,high>",
          "where the sharp values lie (default: black to white)",
          range,
        ),
    ),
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
      )
      .addOption(
        new Option(
          "--content <kind>",
          "how to fill: along smooth edges, or in flat colours (default: auto)",
        ).choices(["auto", "photograph", "drawing"]),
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

  addCommand(program, "reconstruct", (command) =>
    command
      .addOption(
        new Option(
          "--arc <degrees>",
          "the turn that the views are spread evenly over (default: 180)",
        )
          .argParser(numberFlag("a number other than 0", (arc) => arc !== 0))
          .conflicts("angles"),
      )
      .option("--angles <file>", "the angle of each view, in degrees")
      .option(
        "--center <ray>",
        "where the axis of rotation falls, from 0 (default: found)",
        nonnegative,
      )
      .addOption(
        new Option("--views <layout>", "what holds one view (default: found)").choices([
          "rows",
          "columns",
        ]),
      )
      .option(
        "--size <pixels>",
        "the side of the picture (default: enough for the object)",
        wholeNumber(1),
      )
      .option("--range <low,high>", "where its values lie (default: 0 or more)", range)
      .option("--weight <W>", ESTIMATED, nonnegative),
  )
    .summary("reconstruct a slice from its sinogram")
    .description(
      "Computed tomography from parallel rays. The sinogram holds line integrals, such as minus the logarithm of the transmission.",
    )
    .addHelpText(
      "after",
      examples([
        ["grpda reconstruct examples/sinogram.npy slice.png", "60 views over half a turn"],
      ]),
    );
}
