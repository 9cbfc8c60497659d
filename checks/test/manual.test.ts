import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import {
  filesIn,
  LIBRARIES,
  node,
  PUBLISHED,
  read,
  root,
  run,
  scratchFolder,
  tool,
} from "./workspace.js";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...filesIn("docs", ".md"),
  "apps/bench/README.md",
  ...LIBRARIES.flatMap((name) => filesIn(`packages/${name}/src`, ".md")),
  ...PUBLISHED.map((folder) => `${folder}/README.md`),
];

const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(
    (match) => match[1],
  );

/** Where the examples run: a stand-in for the repository's root, so that they may write files. */
const stage = scratchFolder();
beforeAll(() => cpSync(join(root, "examples"), join(stage, "examples"), { recursive: true }));

describe("the TypeScript examples", () => {
  const folder = join(root, "checks/.examples");
  // A block of text straight after an example is what it prints.
  const examples = PAGES.flatMap((page) =>
    [...read(page).matchAll(/^```ts\n(.*?)^```(?:\n\n```text\n(.*?)^```)?/gms)].map(
      ([, source, printed], k) => ({
        name: `${page.replaceAll(/\W/g, "-")}-${k + 1}`,
        // The install from git is tested apart. Here its subpaths stand for the packages.
        source: source.replaceAll('from "grpda/', 'from "@grpda/'),
        printed,
      }),
    ),
  );

  beforeAll(async () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    for (const { name, source } of examples) writeFileSync(join(folder, `${name}.mts`), source);
    const compilerOptions = {
      strict: true,
      module: "nodenext",
      target: "es2023",
      types: ["node"],
      skipLibCheck: true,
    };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    await run(folder, tool("tsc"));
  });

  it.each(examples)("$name compiles strictly and runs", async ({ name, printed }) => {
    const output = await node(stage, join(folder, `${name}.mjs`));
    expect(output).not.toMatch(/NaN|undefined|numerical-error/);
    if (printed) expect(output).toBe(printed);
  });
});

describe("the commands", () => {
  const command = `node ${join(root, "apps/cli/dist/main.js")}`;
  const START = /(^|\| )(?:npx grpda|grpda|npm start(?: --silent)? --) /;
  const scripts = PAGES.map((page) => ({
    page,
    lines: blocksOf(page, "sh")
      .flatMap((block) => block.replaceAll("\\\n", " ").split("\n"))
      .filter((line) => START.test(line)),
  })).filter(({ lines }) => lines.length > 0);

  it.each(scripts)("of $page end with a certified answer", async ({ lines }) => {
    for (const line of lines) await run(stage, "sh", "-c", line.replace(START, `$1${command} `));
  });
});

it.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
  const prose = read(page).replaceAll(/```.*?```|`[^`\n]*`/gs, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(root, dirname(page), path) : join(root, page);
      if (!existsSync(target) || !anchor) return !existsSync(target);
      const headings = [...readFileSync(target, "utf8").matchAll(/^#+ (.*)$/gm)];
      return !headings.some(([, heading]) => anchorOf(heading) === anchor);
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it("the README lists every page", () => {
  expect(filesIn("docs", ".md").filter((page) => !read("README.md").includes(`(${page})`))).toEqual(
    [],
  );
});

it("the API reference builds from the TSDoc", async () => {
  await run(root, tool("typedoc"), "--out", join(stage, "reference"));
  expect(readFileSync(join(stage, "reference/functions/core_src.solve.html"), "utf8")).toContain(
    "Solves min g(x)",
  );
});
