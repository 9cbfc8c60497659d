import { viewOf } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";
import type { Header } from "./header.js";

/** Turns the stored samples of one pixel into `channels` values. */
interface Painter {
  readonly channels: number;
  paint(line: Uint16Array, from: number, data: Float64Array, to: number): void;
}

/** For samples that are the colour itself. `key` is a colour that stands for transparency. */
export function directPainter({ samples, depth }: Header, key: Uint8Array | undefined): Painter {
  const white = 2 ** depth - 1;
  const hasKey = samples % 2 === 1 && key?.length === 2 * samples;
  const clear = hasKey
    ? Array.from({ length: samples }, (_, k) => viewOf(key).getUint16(2 * k))
    : [];
  return {
    channels: hasKey ? samples + 1 : samples,
    paint(line, from, data, to): void {
      for (let k = 0; k < samples; k++) data[to + k] = line[from + k] / white;
      if (hasKey) data[to + samples] = clear.every((value, k) => value === line[from + k]) ? 0 : 1;
    },
  };
}

export function palettePainter(
  palette: Uint8Array | undefined,
  opacities: Uint8Array | undefined,
): Painter {
  if (!palette || palette.length % 3 !== 0) {
    return refuse("the PNG's palette is missing or damaged");
  }
  const colours = palette.every((value, i) => value === palette[i - (i % 3)]) ? 1 : 3;
  return {
    channels: opacities ? colours + 1 : colours,
    paint(line, from, data, to): void {
      const index = line[from];
      if (3 * index >= palette.length) {
        refuse(`the PNG uses colour ${index}, which its palette lacks`);
      }
      for (let k = 0; k < colours; k++) data[to + k] = palette[3 * index + k] / 255;
      if (opacities) data[to + colours] = (opacities[index] ?? 255) / 255;
    },
  };
}
