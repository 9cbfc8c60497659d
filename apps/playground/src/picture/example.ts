import type { Image } from "@grpda/problems";

const [WIDTH, HEIGHT] = [320, 240];

/** A lighthouse at dusk, as SVG paths from back to front. */
const SHAPES = [
  ["#ffe08a", "M62 112a30 30 0 1 0 60 0a30 30 0 1 0-60 0"],
  ["#fbe9df", "M24 52a10 10 0 0 1 12-14a16 16 0 0 1 30-4a12 12 0 0 1 18 18z"],
  ["#6d5a8c", "M0 150L38 112L66 134L104 118L150 150z"],
  ["#1f5f8b", "M0 150H320V240H0z"],
  ["#f3c77b", "M66 158h52v4H66zM76 168h34v4H76zM84 178h18v3H84z"],
  ["#2f6b4a", "M160 240Q176 170 232 164T320 150V240z"],
  ["#f7f3ea", "M232 178L241 72H263L272 178z"],
  ["#c8372d", "M234 156L236 134H268L270 156zM238 112L239 92H265L266 112zM238 52L252 36L266 52z"],
  ["#ffd23f", "M243 52h18v15h-18z"],
  ["#252a38", "M235 66h34v7h-34zM247 163h10v15h-10zM28 208h62l-12 13H38z"],
  ["#f7f3ea", "M57 204V160L32 204zM61 204V170L84 204z"],
];

export function examplePicture(): Image {
  const canvas = new OffscreenCanvas(WIDTH, HEIGHT);
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  const sky = context.createLinearGradient(0, 0, 0, 150);
  sky.addColorStop(0, "#5b86c4");
  sky.addColorStop(1, "#f4a988");
  context.fillStyle = sky;
  context.fillRect(0, 0, WIDTH, HEIGHT);
  for (const [colour, outline] of SHAPES) {
    context.fillStyle = colour;
    context.fill(new Path2D(outline));
  }
  const rgb = context.getImageData(0, 0, WIDTH, HEIGHT).data.filter((_, i) => i % 4 !== 3);
  const data = new Float64Array(rgb).map((byte) => byte / 255);
  return { width: WIDTH, height: HEIGHT, channels: 3, data, hasAlpha: false };
}
