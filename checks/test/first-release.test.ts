import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { beforeAll, describe, expect, it } from "vitest";
import { breaksOf, columnsOf } from "./promise.js";
import { filesIn, node, read, root, scratchFolder } from "./workspace.js";

const FROZEN = "checks/fixtures/first-release";
const namesIn = (folder, ending) =>
  filesIn(`${FROZEN}/${folder}`, ending).map((file) => `${folder}/${basename(file, ending)}`);

/** A user's project: the frozen files, with the current build installed. */
const project = scratchFolder();
const inProject = (path) => readFileSync(join(project, path), "utf8");

/** Each makes the release differ from the current build in one way, and names the line that must object. */
const TYPE_BREAKS = [
  [
    "linalg",
    "    applyAdjoint(y: Float64Array, out: Float64Array): void;\n",
    "",
    "writeLinearOperator",
  ],
  ["prox", "function l2(weight?: number)", "function l2(weight?: number | string)", "l2"],
  ["core", "interface Summary {", "interface Summary { withdrawn: 1;", "readSummaryValue"],
  [
    "core",
    "interface SolveOptions {",
    "interface SolveOptions { withdrawn?: 1;",
    "keyOfSolveOptions",
  ],
];

let errors = [];
beforeAll(() => {
  cpSync(join(root, FROZEN), project, { recursive: true });
  symlinkSync(join(root, "checks/node_modules"), join(project, "node_modules"), "junction");
  cpSync(join(project, "types"), join(project, "broken"), { recursive: true });
  for (const [library, before, after] of TYPE_BREAKS) {
    const file = `broken/${library}-declared.mts`;
    writeFileSync(join(project, file), inProject(file).replace(before, after));
  }
  const sources = [
    ...["manual", "programs", "types"].flatMap((folder) => namesIn(folder, ".mts")),
    ...TYPE_BREAKS.map(([library]) => `broken/${library}`),
  ];
  const program = ts.createProgram(
    sources.map((name) => join(project, `${name}.mts`)),
    {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      types: ["node"],
      typeRoots: [join(root, "node_modules/@types")],
      skipLibCheck: true,
    },
  );
  program.emit();
  errors = ts.getPreEmitDiagnostics(program).map(({ file, start, length, messageText }) => ({
    file: file?.fileName.slice(project.length + 1) ?? "",
    line: file?.text.slice(file.text.lastIndexOf("\n", start) + 1, start + length),
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
  }));
});

describe("programs of the first release", () => {
  it("compile strictly, both using and implementing its types", () => {
    expect(errors.filter(({ file }) => !file.startsWith("broken/"))).toEqual([]);
  });

  it.each(namesIn("manual", ".mts"))("%s runs", async (name) => {
    expect(await node(project, `${name}.mjs`)).not.toMatch(
      /NaN|undefined|numerical-error|-limit|infeasible|unbounded/,
    );
  });

  it.each(namesIn("programs", ".json"))("%s gives the same answers", async (name) => {
    const now = JSON.parse(await node(project, `${name}.mjs`));
    // The release's own solutions are good to about the square root of their gaps.
    const tolerance = /solvers|own-parts/.test(name) ? 1e-4 : 1e-9;
    expect(breaksOf(JSON.parse(inProject(`${name}.json`)), now, tolerance)).toEqual([]);
  });

  it.each(JSON.parse(read(`${FROZEN}/commands.json`)))(
    "grpda $line",
    ({ line, exitCode, tolerance, writes, json, csv }) => {
      const words = [join(root, "apps/cli/dist/main.js"), ...line.split(" ")];
      const { status, stdout, stderr } = spawnSync("node", words, {
        cwd: project,
        encoding: "utf8",
      });
      expect(status, stderr).toBe(exitCode);
      expect(writes.filter((file) => !existsSync(join(project, file)))).toEqual([]);
      if (json) expect(breaksOf(json, JSON.parse(stdout), tolerance)).toEqual([]);
      if (csv) {
        const file = writes.find((name) => name.endsWith(".csv"));
        const now = columnsOf(file ? inProject(file) : stdout);
        expect(breaksOf(columnsOf(csv), now, tolerance)).toEqual([]);
      }
    },
  );
});

describe("this check", () => {
  it.each(TYPE_BREAKS)("catches a changed type of %s", (library, _before, _after, name) => {
    const objections = errors.filter(({ file }) => file === `broken/${library}.mts`);
    expect(objections.map(({ line }) => line.split(/[ :]/)[2])).toContain(name);
  });

  const then = { status: "optimal", x: [1, 2], iterations: 9, gap: 1e-7 };

  it("allows new fields, more exact results and other counts", () => {
    const now = { ...then, x: [1 + 1e-6, 2], iterations: 3, gap: 0, solvedBy: "presolve" };
    expect(breaksOf(then, now, 1e-4)).toEqual([]);
  });

  it.each([
    [{ x: [1.01, 2] }, ".x[0] was 1, and is 1.01"],
    [{ x: [1, 2, 0] }, ".x has another length"],
    [{ x: { 0: 1, 1: 2 } }, ".x is no longer of the kind array"],
    [{ gap: undefined }, ".gap is gone"],
    [{ iterations: "9" }, ".iterations is no longer of the kind number"],
    [{ status: "time-limit" }, ".status was optimal, and is time-limit"],
  ])("catches the result %o", (change, message) => {
    expect(breaksOf(then, { ...then, ...change }, 1e-4)).toEqual([message]);
  });
});
