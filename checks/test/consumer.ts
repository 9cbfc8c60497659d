import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { node, root, run, tool } from "./workspace.js";

export async function installInto(folder, ...packages) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
}

const NAMES = {
  core: "solve, InputError",
  prox: "l1, squaredDistance",
  problems: "lasso",
  model: "minimize, sumSquares, variable",
  io: "readTable",
  linalg: "dense",
};

const BODY = `
const K = dense([[1, 0], [0, 1]]);
const general = solve({ K, g: l1(1), f: squaredDistance([3, 0.5]) });
const fitted = lasso(K, [3, 0.5], { lambda: 1 });
const data = new Float64Array(600 * 600).map((_, k) => Math.sin(k * k));
const large = lasso({ rows: 600, columns: 600, data }, data.slice(0, 600), { lambda: 30, method: "grpda-l", restart: true, threads: 2 });
let isCaught = false;
try { l1(-1); } catch (error) { isCaught = error instanceof InputError; }
const { rows } = readTable("a,b\\n1,2\\n");
const x = variable(2, { upper: 2 });
const modelled = minimize(sumSquares(x.minus([3, 1])), [x.sum().atMost(9)]);
console.log(modelled.value(x.at(0)).toFixed(3), general.status, fitted.x[0].toFixed(9), fitted.backend, large.status, isCaught, rows);
`;
const EXPECTED = "2.000 optimal 2.000000000 simd optimal true 1\n";

/** Tests what a user does after installing. `specifierOf` says where each package's names are. */
export function itServesAUser(folder, specifierOf) {
  const program = (line) =>
    Object.entries(NAMES)
      .map(([name, names]) => line(names, specifierOf(name)))
      .join("\n") + BODY;
  const esm = program((names, from) => `import { ${names} } from "${from}";`);
  const cjs = program((names, from) => `const { ${names} } = require("${from}");`);

  it.each([
    ["ESM", "use.mjs", esm],
    ["CJS", "use.cjs", cjs],
  ])("solves from %s", async (_, file, source) => {
    writeFileSync(join(folder, file), source);
    expect(await node(folder, file)).toBe(EXPECTED);
  });

  it("solves from strict TypeScript, which catches a wrong option", async () => {
    const source = `${esm}\n// @ts-expect-error\nexport const wrong = () => lasso(K, [1, 2], { lambda: "1" });`;
    for (const file of ["typed.mts", "typed.cts"]) writeFileSync(join(folder, file), source);
    await run(
      folder,
      tool("tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "typed.mts",
      "typed.cts",
    );
    expect(await node(folder, "typed.mjs")).toBe(EXPECTED);
  });

  it("has a working command", async () => {
    copyFileSync(join(root, "examples/houses.csv"), join(folder, "houses.csv"));
    const output = await run(
      folder,
      join(folder, "node_modules/.bin/grpda"),
      "fit",
      "houses.csv",
      "--target",
      "price",
      "--json",
    );
    expect(JSON.parse(output)).toMatchObject({ status: "optimal", backend: "simd" });
  });
}
