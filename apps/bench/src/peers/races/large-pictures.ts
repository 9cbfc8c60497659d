import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readImage, writeJpeg, writePng } from "@grpda/io";
import { convolution, multiply } from "@grpda/linalg";
import { type Credit, creditFor } from "../../frame/credit.js";
import { runCommand } from "../../frame/run-command.js";
import { formatMegabytes } from "../../frame/table.js";
import { LegacyRandom } from "../../instances/legacy-random.js";
import type { Shape } from "../../instances/matrix.js";
import type { Attempt, Field, Setting } from "../race.js";
import { releasedCommand } from "../rivals/release.js";
import type { Context, Work } from "../work.js";
import { pictureRace } from "./denoising.js";

const SIGMA = 1.5;

type Restoration = "denoise" | "deblur";

/** A noisy JPEG, or a blurred PNG: the first release does not deblur a JPEG for the better. */
function spoiltFile(name: Restoration, shape: Shape, clean: Float64Array): Uint8Array {
  const grid = { width: shape.columns, height: shape.rows, channels: 3 };
  const bell = Array.from({ length: 13 }, (_, i) => Math.exp(-(((i - 6) / SIGMA) ** 2) / 2));
  const kernel = bell.map((a) => bell.map((b) => (a * b) / (2 * Math.PI * SIGMA ** 2)));
  const seen = name === "deblur" ? multiply(convolution(grid, kernel), clean) : clean;
  const noise = new LegacyRandom(0).normals(clean.length, name === "deblur" ? 0.01 : 0.03);
  const image = { ...grid, data: noise.map((entry, i) => entry + seen[i]) };
  return name === "deblur" ? writePng(image) : writeJpeg(image, { quality: 95 });
}

/** From the file to the file, in a process of its own. The label gives its peak memory. */
function commandSetting(name: Restoration, file: Uint8Array, flags: string[], main?: () => string) {
  const setting = {
    label: "defaults",
    run(): Attempt | undefined {
      const folder = mkdtempSync(join(tmpdir(), "grpda-bench-"));
      const [input, output] = [join(folder, "in"), join(folder, "out.png")];
      try {
        writeFileSync(input, file);
        const blur = name === "deblur" ? ["--sigma", String(SIGMA)] : [];
        const words = [name, input, output, ...blur, ...flags];
        const { result, seconds, peakBytes } = runCommand<Credit & { status: string }>(
          words,
          main?.(),
        );
        setting.label = `defaults, in ${formatMegabytes(peakBytes)}`;
        if (result.status !== "optimal") return undefined;
        const answer = readImage(readFileSync(output)).data;
        return { seconds, answer, solvedBy: main ? undefined : creditFor(result) };
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  } satisfies Setting;
  return setting;
}

/** An answer must be nearer the clean picture than the input is. */
function commandField(
  name: Restoration,
  { threads }: Context,
  shape: Shape,
  clean: Float64Array,
): Field {
  const file = spoiltFile(name, shape, clean);
  const error = (u: Float64Array): number =>
    u.reduce((total, value, i) => total + (value - clean[i]) ** 2, 0) / u.length;
  const own = commandSetting(name, file, ["--threads", String(threads)]);
  const released = commandSetting(name, file, [], releasedCommand);
  return {
    contenders: [
      {
        name: threads > 1 ? `grpda on ${threads} threads` : "grpda",
        role: "ours",
        settings: [own],
      },
      { name: "the first release", role: "peer", settings: [released] },
    ],
    accuracy: error(readImage(file).data),
    error,
  };
}

export const LARGE_PICTURES: Work = {
  name: "large-picture",
  title: "12 megapixels in colour, by the command",
  atLeast: 4,
  aim: 10,
  rules: { rounds: 1, timeLimit: 900 },
  races: (["denoise", "deblur"] as const).map((name) =>
    pictureRace(
      { name: "4000×3000" },
      { published: "images/chelsea.png", drawn: "cat.png" },
      { rows: 3000, columns: 4000 },
      (context, shape, clean) => commandField(name, context, shape, clean),
      `, ${name}`,
    ),
  ),
};
