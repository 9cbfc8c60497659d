// Draws the pictures of docs/cookbook.md by running its recipes. Run it after `pnpm build`.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import ts from "typescript";

const root = new URL("../", import.meta.url);
const built = (name) => new URL(`packages/${name}/dist/index.js`, root).href;
const ofBench = (name) =>
  import(pathToFileURL(createRequire(new URL("apps/bench/", root)).resolve(name)));
const [{ View, parse }, { compile }] = await Promise.all([ofBench("vega"), ofBench("vega-lite")]);
const { writePng } = await import(built("io"));
const { multiplyAdjoint } = await import(built("linalg"));

/** Runs the recipe under a heading, and returns the named constants of it. */
function run(heading, names) {
  const page = readFileSync(new URL("docs/cookbook.md", root), "utf8");
  const [, source] = page.slice(page.indexOf(`## ${heading}\n`)).match(/```ts\n(.*?)```/s);
  const code = ts
    .transpile(`${source}export { ${names} };`, { target: "es2022", module: "es2022" })
    .replaceAll(/"@grpda\/(\w+)"/g, (_, name) => JSON.stringify(built(name)));
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

function save(name, contents) {
  mkdirSync(new URL("docs/cookbook/", root), { recursive: true });
  writeFileSync(new URL(`docs/cookbook/${name}`, root), contents);
}

const [BLUE, ORANGE, GREEN] = ["#0072b2", "#e69f00", "#009e73"];
const axis = (field, title = null, scale = {}) => ({ field, title, scale, type: "quantitative" });

async function draw(name, specification) {
  const config = { axis: { gridColor: "#eeeeee", titleFontWeight: "normal", tickCount: 6 } };
  const { spec } = compile({ width: 520, height: 220, config, ...specification });
  const svg = await new View(parse(spec), { renderer: "none" }).toSVG();
  save(name, svg.replaceAll(/ (aria-[\w-]+|role)="[^"]*"/g, "").replaceAll(/(\.\d\d)\d+/g, "$1"));
}

const { path } = await run("Control", "path");
await draw("control.svg", {
  data: { values: path.map((state, tick) => ({ ...state, seconds: 0.2 * tick })) },
  transform: [{ fold: ["position", "speed", "force"] }],
  mark: "line",
  encoding: {
    x: axis("seconds", "Seconds"),
    y: axis("value"),
    color: { field: "key", title: null, sort: null, scale: { range: [BLUE, ORANGE, GREEN] } },
  },
});

const filtered = await run("Trend filtering", "y, trend, value");
const trend = filtered.value(filtered.trend);
await draw("trend-filtering.svg", {
  data: { values: filtered.y.map((y, t) => ({ t, y, trend: trend[t] })) },
  encoding: { x: axis("t") },
  layer: [
    { mark: { type: "circle", size: 14, color: "#999999" }, encoding: { y: axis("y") } },
    { mark: { type: "line", color: BLUE }, encoding: { y: axis("trend") } },
  ],
});

const machine = await run("A support vector machine", "points, labels, w, offset, value");
const [[a, b], offset] = [machine.value(machine.w), machine.value(machine.offset)];
const level = (score) => ({
  data: { values: [0, 6].map((x) => ({ x, y: (score - offset - a * x) / b })) },
  mark: {
    type: "line",
    clip: true,
    color: "#333333",
    strokeWidth: 1.3,
    strokeDash: score ? [4, 4] : [],
  },
});
await draw("a-support-vector-machine.svg", {
  width: 300,
  height: 300,
  encoding: { x: axis("x", null, { domain: [0, 6] }), y: axis("y", null, { domain: [-1, 5] }) },
  layer: [
    ...[-1, 0, 1].map(level),
    {
      data: { values: machine.points.map(([x, y], i) => ({ x, y, label: machine.labels[i] })) },
      mark: { type: "point", filled: true },
      encoding: {
        color: { field: "label", legend: null, scale: { range: [BLUE, ORANGE] } },
        shape: { field: "label", legend: null },
      },
    },
  ],
});

const { n, head, F, measured, data, image, value } = await run(
  "MRI",
  "n, head, F, measured, data, image, value",
);
const spectrum = new Float64Array(F.rows);
for (const [i, k] of measured.entries()) spectrum[k] = data[i];
const panels = [head, multiplyAdjoint(F, spectrum), value(image)];
const ZOOM = 3;
const [width, height] = [panels.length * n * ZOOM, n * ZOOM];
const pixels = Array.from({ length: width * height }, (_, k) => {
  const [x, y] = [Math.floor((k % width) / ZOOM), Math.floor(k / width / ZOOM)];
  return Math.min(Math.max(0.8 * panels[Math.floor(x / n)][y * n + (x % n)], 0), 1);
});
save("mri.png", writePng({ width, height, data: pixels }));
