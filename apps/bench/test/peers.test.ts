import { describe, expect, test } from "vitest";
import { gameInstance } from "../src/instances/games.js";
import { lassoInstance } from "../src/instances/lasso.js";
import { Missing, race } from "../src/peers/race.js";
import { denoisingLowerBound, denoisingObjective } from "../src/peers/races/denoising.js";
import { gameField } from "../src/peers/races/games.js";
import { lassoField } from "../src/peers/races/regression.js";
import { detailTable, summaryTable } from "../src/peers/report.js";
import { Interpreter } from "../src/peers/rivals/interpreter.js";
import { pooled, ratioOf } from "../src/peers/standings.js";

const RULES = { timeLimit: 100, patience: 2, rounds: 3, budget: 1000 };

/** A made-up solver: each setting is [seconds, error], and the answer is its own error. */
function contender(name, role, settings, log = []) {
  const setting = ([seconds, error], k) => ({
    label: `setting ${k}`,
    run() {
      log.push(name);
      return { seconds, answer: [error] };
    },
  });
  return { name, role, settings: settings.map(setting) };
}

const field = (...contenders) => ({ contenders, accuracy: 1e-6, error: ([error]) => error });
const own = (seconds) => contender("grpda", "ours", [[seconds, 0]]);
const work = (finishes) => ({ title: "T", atLeast: 2, aim: 10, races: [{ name: "P", finishes }] });

describe("a race", () => {
  test("times each peer at the loosest setting that is accurate", async () => {
    for (let loosest = 0; loosest < 9; loosest++) {
      const settings = Array.from({ length: 9 }, (_, k) => [k + 1, k < loosest ? 1e-5 : 1e-7]);
      const [finish] = await race(field(contender("peer", "peer", settings)), RULES);
      expect(finish).toMatchObject({ seconds: loosest + 1, note: `setting ${loosest}` });
    }
  });

  test("finds an accurate setting below those that run out of time", async () => {
    const settings = [1, 2, 200, 300, 400].map((seconds, k) => [seconds, k === 0 ? 1 : 0]);
    const [finish] = await race(field(contender("peer", "peer", settings)), RULES);
    expect(finish).toMatchObject({ outcome: "solved", seconds: 2 });
  });

  test("takes turns", async () => {
    const log = [];
    const pair = [contender("a", "ours", [[1, 0]], log), contender("b", "peer", [[3, 0]], log)];
    const finishes = await race(field(...pair), RULES);
    expect(log.join("")).toBe("ababab");
    expect(ratioOf(finishes)).toEqual({ value: 3, bound: "" });
  });

  test("drops a short first solve, and checks every later answer", async () => {
    const scripted = (...attempts) => ({
      name: "peer",
      role: "peer",
      settings: [{ label: "", run: () => attempts.shift() }],
    });
    const good = (seconds) => ({ seconds, answer: [0] });
    const [warm] = await race(field(scripted(...[0.9, 0.1, 0.3, 0.2].map(good))), RULES);
    expect(warm).toMatchObject({ times: [0.1, 0.3, 0.2], seconds: 0.2 });
    const [fickle] = await race(field(scripted(good(1), { seconds: 1, answer: [1] })), RULES);
    expect(fickle.outcome).toBe("inaccurate");
  });

  test.each([1e-3, Number.NaN])("is not won by a fast answer with error %f", async (error) => {
    const peers = [contender("hasty", "peer", [[0.1, error]]), contender("ok", "peer", [[1, 0]])];
    const finishes = await race(field(own(2), ...peers), RULES);
    expect(finishes[1].outcome).toBe("inaccurate");
    expect(summaryTable([work(finishes)])).toMatch(/ok .* 0\.50× .* SHORT/);
  });

  test("gives only a bound when one side runs out of time", async () => {
    const won = await race(field(own(2), contender("slow", "peer", [[500, 0]])), RULES);
    expect(summaryTable([work(won)])).toMatch(/> 100 s .* > 50× .* aim met/);
    const lost = await race(field(own(500), contender("ok", "peer", [[1, 0]])), RULES);
    expect(summaryTable([work(lost)])).toMatch(/< 0\.010× .* NOT SOLVED/);
  });

  test("says how to install a missing peer", async () => {
    const run = () => Promise.reject(new Missing("apt install it"));
    const absent = { name: "absent", role: "peer", settings: [{ label: "", run }] };
    const finishes = await race(field(own(1), absent), RULES);
    expect(detailTable(work(finishes))).toMatch(/absent .* missing .* apt install it/);
    expect(summaryTable([work(finishes)])).toContain("no peer");
  });

  test("pools by the shifted geometric mean, and charges a miss the time limit", async () => {
    const races = [];
    for (const seconds of [0.01, 500])
      races.push({ finishes: await race(field(own(seconds)), RULES) });
    const [finish] = pooled(races, 1).finishes;
    expect(finish.seconds).toBeCloseTo(Math.sqrt(1.01 * 101) - 1, 12);
    expect(finish.note).toBe("1 of 2 solved");
  });
});

describe("the benchmark's own checks", () => {
  test("pass our answer and the simplex method's to a game, and fail a guess", async () => {
    const { contenders, error, accuracy } = await gameField(gameInstance("ii", { scale: 0.1 }), 1);
    for (const { settings } of contenders.filter(({ name }) => /grpda|dual/.test(name))) {
      expect(error((await settings[0].run(60)).answer)).toBeLessThanOrEqual(accuracy);
    }
    expect(error(new Float64Array(20).fill(1))).toBeGreaterThan(0.1);
  });

  test.each([[[1]], [[8, 4, 1]]])("hold every point of a LASSO at λ = %j", async (lambdas) => {
    const context = { threads: 1, rivals: { share() {} } };
    const data = lassoInstance("i", { scale: 0.02 });
    const { contenders, error } = lassoField(context, data, lambdas, 1e-6, () => []);
    const { answer } = await contenders[0].settings[0].run(60);
    expect(Math.abs(error(answer))).toBeLessThanOrEqual(1e-6);
    answer[answer.length - 1] += 0.01;
    expect(error(answer)).toBeGreaterThan(1e-6);
  });
});

test("an interpreter that outlasts the limit is replaced, and one that dies is reported", async () => {
  const script = `require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    if (line === "die") process.exit(1);
    console.log("started");
    if (line !== "hang") console.log(line);
  })`;
  const interpreter = new Interpreter([process.execPath, "-e", script], process.env);
  try {
    expect(await interpreter.request(["hang"], 0.01)).toBeUndefined();
    expect(await interpreter.request(["0.25"], 60)).toBe(0.25);
    await expect(interpreter.request(["die"], 60)).rejects.toThrow("ended without an answer");
  } finally {
    interpreter.close();
  }
});

test("the denoising bounds meet at the known answer, and hold for any dual point", () => {
  for (const [rows, columns, stride] of [
    [1, 4, 0],
    [4, 1, 1],
  ]) {
    const image = { rows, columns, data: Float64Array.of(0, 1, 0, 1) };
    const dual = new Float64Array(8);
    for (const [k, entry] of [0.1, -0.1, 0.1, 0].entries()) dual[2 * k + stride] = entry;
    expect(denoisingObjective(image, 0.1, [0.1, 0.8, 0.2, 0.9])).toBeCloseTo(0.25, 14);
    expect(denoisingLowerBound(image, 0.1, dual)).toBeCloseTo(0.25, 14);
    expect(
      denoisingLowerBound(
        image,
        0.1,
        dual.map((entry) => 2 * entry),
      ),
    ).toBeCloseTo(0.25, 14);
  }
});
