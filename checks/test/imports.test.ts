import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { filesIn, LIBRARIES, manifestOf, PUBLISHED, read } from "./workspace.js";

/** Data flows one way: bytes → io → (model, problems) → core → (linalg, prox). */
const MAY_IMPORT = {
  "packages/linalg": [],
  "packages/prox": [],
  "packages/core": ["linalg", "prox"],
  "packages/problems": ["linalg", "prox", "core"],
  "packages/model": ["linalg", "prox", "core", "problems"],
  "packages/io": ["linalg"],
  "apps/cli": LIBRARIES,
  "apps/bench": [...LIBRARIES, "cli"],
  "apps/playground": LIBRARIES,
};

function faultOf(folder, file, specifier) {
  if (specifier.startsWith(".")) {
    return join(dirname(file), specifier).startsWith(`${folder}/`)
      ? undefined
      : "leaves the package";
  }
  if (specifier.startsWith("node:")) {
    return ["apps/cli", "apps/bench"].includes(folder) ? undefined : "does not load in a browser";
  }
  const [, name, workspaceName, subpath] = specifier.match(
    /^(@grpda\/(\w+)|(?:@[^/]+\/)?[^/]+)(.*)/,
  );
  if (workspaceName && !MAY_IMPORT[folder].includes(workspaceName)) return "runs against the flow";
  if (subpath === "/internal" && folder.startsWith("apps/")) return "is not public";
  return name in (manifestOf(folder).dependencies ?? {}) ? undefined : "is not a dependency";
}

it.each(Object.keys(MAY_IMPORT))("%s imports only what it may", (folder) => {
  const files = filesIn(`${folder}/src`, ".ts");
  expect(files).not.toHaveLength(0);
  const faults = files.flatMap((file) =>
    ts.preProcessFile(read(file)).importedFiles.flatMap(({ fileName }) => {
      const fault = faultOf(folder, file, fileName);
      return fault ? [`${file}: ${fileName} ${fault}`] : [];
    }),
  );
  expect(faults).toEqual([]);
});

it.each([
  ["packages/core", "@grpda/problems"],
  ["packages/core", "../../problems/src/index.js"],
  ["packages/io", "node:fs"],
  ["packages/io", "fs"],
  ["apps/cli", "@grpda/core/internal"],
])("%s would be caught importing %s", (folder, specifier) => {
  expect(faultOf(folder, `${folder}/src/index.ts`, specifier)).toBeDefined();
});

/** The circles among files that import one another. Imports of types and on demand count too. */
function circlesIn(importsOf) {
  const circles = [];
  const done = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    if (trail.includes(file) || done.has(file)) return;
    for (const next of importsOf.get(file) ?? []) visit(next, [...trail, file]);
    done.add(file);
  }
  for (const file of importsOf.keys()) visit(file, []);
  return circles;
}

it.each(Object.keys(MAY_IMPORT))("%s has no circle of imports", (folder) => {
  const importsOf = filesIn(`${folder}/src`, ".ts").map((file) => [
    file,
    ts
      .preProcessFile(read(file))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, ".ts"))),
  ]);
  expect(circlesIn(new Map(importsOf))).toEqual([]);
});

it("a circle of imports would be caught", () => {
  const imports = { a: ["b", "d"], b: ["c", "d"], c: ["b"] };
  expect(circlesIn(new Map(Object.entries(imports)))).toEqual(["b → c → b"]);
});

/** The members by which linalg reaches the memory of its kernels. */
const KERNEL_MEMORY = /\.(heap|block|kernels)\b[^(]|\.(address|byRows|byColumns)\(/;

it.each(LIBRARIES.filter((name) => !["linalg", "prox"].includes(name)))(
  "%s leaves kernel memory to linalg",
  (name) => {
    const files = filesIn(`packages/${name}/src`, ".ts");
    expect(files.filter((file) => KERNEL_MEMORY.test(read(file)))).toEqual([]);
  },
);

it("the root package depends on just what the packages that it bundles do", () => {
  const outside = PUBLISHED.flatMap((folder) =>
    Object.entries(manifestOf(folder).dependencies ?? {}),
  ).filter(([name]) => !name.startsWith("@grpda/"));
  expect(manifestOf(".").dependencies).toEqual(Object.fromEntries(outside));
});
