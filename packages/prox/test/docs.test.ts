import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { table } from "./table/index.js";

const inRepository = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const read = (path) => readFileSync(inRepository(path), "utf8");

const SECTIONS = {
  norms: "Norms and penalties",
  losses: "Losses",
  sets: "Sets",
  calculus: "Calculus",
};

/** The function that a file defines, if its comment gives a formula. */
function entryOf(source) {
  const [, comment, name, parameters] =
    source.match(/\/\*\*\n((?: \*.*\n)+?) \*\/\nexport function (\w+)\(([^)]*)\)/) ?? [];
  const tag = (label) => comment?.match(new RegExp(`@${label} (.*)`))?.[1];
  if (!tag("formula")) return [];
  const call = `${name}(${parameters
    .replace(/: [^,=]*[^,=\s]/g, "")
    .replace(/\s+/g, " ")
    .replace(/^ |, $/g, "")})`;
  const summary = comment.split(" *\n")[0].replaceAll(" * ", "").trim().replaceAll("\n", " ");
  return [
    { name, cells: [`\`${call}\``, `\`${tag("formula")}\``, `\`${tag("conjugate")}\``, summary] },
  ];
}

const sections = Object.entries(SECTIONS).map(([folder, title]) => {
  const files = readdirSync(inRepository(`packages/prox/src/${folder}`)).sort();
  return {
    title,
    entries: files.flatMap((file) => entryOf(read(`packages/prox/src/${folder}/${file}`))),
  };
});

test("every function's comment gives its formula and its conjugate", () => {
  const entries = sections.flatMap((section) => section.entries);
  const documented = entries
    .filter(({ cells }) => cells[2] !== "`undefined`")
    .map(({ name }) => name);
  expect(new Set([...documented, "fromProx"])).toEqual(new Set(table.map((row) => row.name)));
});

test("the catalogue is up to date (`vitest run docs -u` rewrites it)", async () => {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
  const head = `${line(["Call", "Value at x", "Conjugate at y", "What it is"])}|---|---|---|---|\n`;
  const tables = sections.map(
    ({ title, entries }) =>
      `## ${title}\n\n${head}${entries.map(({ cells }) => line(cells)).join("")}\n`,
  );
  const page = read("docs/catalogue.md").replace(
    /(<!-- Generated.*-->\n\n)[\s\S]*(<!-- End)/,
    (_, start, end) => start + tables.join("") + end,
  );
  expect(page).toContain(tables[0]);
  await expect(page).toMatchFileSnapshot(inRepository("docs/catalogue.md"));
});

test("the guide for contributors shows the file that it describes", () => {
  expect(read("CONTRIBUTING.md")).toContain(read("packages/prox/src/losses/log-barrier.ts"));
});
