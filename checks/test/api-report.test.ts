import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { LIBRARIES, root } from "./workspace.js";

const distOf = (name) => join(root, "packages", name, "dist");
const program = ts.createProgram(
  LIBRARIES.map((name) => join(distOf(name), "index.d.ts")),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const byName = (first, second) => (first.name < second.name ? -1 : 1);

/** The declaration of every export of a built package, then of the unexported types that they use. */
function reportOf(name) {
  const isOwn = (node) => node.getSourceFile().fileName.startsWith(distOf(name));
  const entry = program.getSourceFile(join(distOf(name), "index.d.ts"));
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(entry)).sort(byName);
  const reached = new Set(exported.map(resolved));

  function follow(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const declaration = symbol && resolved(symbol).declarations?.[0];
    if (declaration && isOwn(declaration) && ts.isSourceFile(declaration.parent ?? node))
      reached.add(resolved(symbol));
    ts.forEachChild(node, follow);
  }
  for (const symbol of reached) symbol.declarations.filter(isOwn).forEach(follow);

  function show(symbol) {
    expect(resolved(symbol).name, "an export under another name").toBe(symbol.name);
    const { declarations } = resolved(symbol);
    if (!declarations.some(isOwn)) return `${symbol.name}, from another package`;
    const printed = declarations.map((node) =>
      printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()),
    );
    return printed.join("\n").replaceAll(/^declare /gm, "");
  }
  const used = [...reached].slice(exported.length).sort(byName);
  const lines = [`# Exports of @grpda/${name}`, ...exported.map(show)];
  if (used.length > 0) lines.push("# Types that they use", ...used.map(show));
  return `${lines.join("\n\n")}\n`;
}

// What is exported is a promise. After a deliberate change, run `pnpm api`.
it.each(LIBRARIES)("the public names of %s are those in api/", async (name) => {
  await expect(reportOf(name)).toMatchFileSnapshot(`../api/${name}.txt`);
});
