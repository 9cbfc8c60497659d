import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { grpda, grpdaJson, refusal, scratch } from "./grpda.js";

const mps = (text) => `${text.replaceAll("|", "\n")}\nENDATA\n`;

test("the example prints the plan and the worth of each resource, and saves them", () => {
  const path = scratch();
  const { status, stdout } = grpda(["lp", "examples/bakery.mps", "--out", path("plan.csv")]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /Maximum: [\s\S]*brioche[\s\S]*butter[\s\S]*Certified optimal[\s\S]*by polishing.*\(grpda\)/,
  );
  const lines = readFileSync(path("plan.csv"), "utf8").trim().split("\n");
  expect(lines).toHaveLength(10);
  expect(lines[4]).toMatch(/^column,cake,2,-/);
});

test("a negative upper bound frees the lower one, with a note", () => {
  const file = gzipSync(mps("ROWS| N c|COLUMNS| x c -1|BOUNDS| UP b x -3"));
  const { stdout, stderr } = grpda(["lp", "-", "--json"], file);
  expect(JSON.parse(stdout)).toMatchObject({
    status: "optimal",
    x: [-3],
    byName: { x: { x: -3 } },
  });
  expect(stderr).toContain("Note: A negative upper bound");
});

test("a second N row is left out, and a range bounds its row", () => {
  const file = mps("ROWS| N c| N d| G r|COLUMNS| x c -1 d 5| x r 1|RHS| s r 1|RANGES| s r 2");
  expect(grpdaJson(["lp", "-"], file)).toMatchObject({ objective: -3, x: [3], duals: [-1] });
});

test("integer columns are refused unless relaxed", () => {
  const file = mps("OBJSENSE MAX|ROWS| N c| L r|COLUMNS| x c 1 r 2|RHS| s r 9|BOUNDS| UI b x 7");
  expect(refusal(["lp", "-"], file)).toMatch(/--relax is needed.*"x"/);
  expect(grpdaJson(["lp", "-", "--relax"], file)).toMatchObject({ objective: 4.5, sense: "max" });
});

test("infeasible and unbounded are answers, with their rays", () => {
  const infeasible = grpda(["lp", "-"], mps("ROWS| N c| L cap|COLUMNS| x c 1 cap 1|RHS| s cap -1"));
  expect(infeasible.status).toBe(0);
  expect(infeasible.stdout).toMatch(/cap +-1\n[\s\S]*Certified infeasible/);
  const unbounded = grpdaJson(["lp", "-"], mps("ROWS| N c|COLUMNS| x c -1"));
  expect(unbounded).toMatchObject({ status: "unbounded", ray: [1], objective: null });
});

test("a limit gives exit code 3, and a bad file its line", () => {
  expect(grpda(["lp", "examples/bakery.mps", "--max-iterations", "2"]).status).toBe(3);
  expect(refusal(["lp", "-"], mps("ROWS| N c|COLUMNS| x c 1|QUADOBJ| x x 1"))).toContain("line 5");
});

const PLAN =
  "Maximize\n 3 doors + 5 windows\nSubject To\n 2 windows <= 12\n 3 doors + 2 windows <= 18\nBounds\n doors <= 4\nEnd\n";
const near = (value) => expect.closeTo(value, 4);

test("an LP file is told from its contents, and its errors give the line", () => {
  expect(grpdaJson(["lp", "-"], PLAN)).toMatchObject({
    objective: near(36),
    rowNames: ["c1", "c2"],
  });
  expect(refusal(["lp", "-"], PLAN.replace("<= 18", "18"))).toContain("line 5");
  expect(refusal(["lp", "examples/portfolio.lp"])).toMatch(/line 3: .*grpda qp/);
});

test("PuLP's comment gives the sense, and a flag overrides any", () => {
  const body = "ROWS| N c|COLUMNS| x c 2|BOUNDS| UP b x 3";
  const pulp = mps(`*SENSE:Maximize|${body}`);
  expect(grpdaJson(["lp", "-"], pulp)).toMatchObject({ objective: 6, sense: "max" });
  expect(grpdaJson(["lp", "-", "--minimize"], pulp)).toMatchObject({ objective: 0, notes: [] });
  expect(grpdaJson(["lp", "-", "--maximize"], mps(body))).toMatchObject({ objective: 6 });
  expect(refusal(["lp", "-", "--maximize", "--minimize"], pulp)).toContain("cannot be used with");
});

test("qp reads QPS and LP files, takes linear ones too, and refuses what is not convex", () => {
  // x² + y² − 2x − 4y on x + y ≤ 1 is least at (0, 1).
  const qps = mps(
    "ROWS| N c| L r|COLUMNS| x c -2 r 1| y c -4 r 1|RHS| s r 1|QUADOBJ| x x 2| y y 2",
  );
  const lp = "min\n x^2 + y^2 - 2 x - 4 y\nst\n r: x + y <= 1\nend\n";
  for (const file of [qps, lp]) {
    const result = grpdaJson(["qp", "-", "--tolerance", "1e-10"], file);
    expect(result).toMatchObject({ objective: near(-3), x: [near(0), near(1)], duals: [near(-2)] });
  }
  expect(grpdaJson(["qp", "-"], PLAN).objective).toBeCloseTo(36, 4);
  expect(refusal(["qp", "-", "--maximize"], lp)).toContain("semidefinite");
});
