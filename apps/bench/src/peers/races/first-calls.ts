import { execFileSync } from "node:child_process";
import { lasso, matrixGame } from "@grpda/problems";
import { Command } from "commander";
import { creditFor } from "../../frame/credit.js";
import { timed } from "../../frame/timing.js";
import { gameInstance } from "../../instances/games.js";
import { lassoInstance } from "../../instances/lasso.js";
import { lambdaMax } from "../../instances/measures.js";
import type { Attempt, Contender, Field } from "../race.js";
import { type Context, joined, type Work } from "../work.js";
import { GAME_ACCURACY, gameField } from "./games.js";
import { LASSO, lassoField } from "./regression.js";

const CALLS = 3;
const LASSO_ACCURACY = 1e-6;

type Call = () => Promise<Attempt | undefined> | Attempt | undefined;

function sparseFit(): ReturnType<typeof lassoInstance> {
  const data = lassoInstance("i");
  return { ...data, lambda: 0.1 * lambdaMax(data) };
}

/** Each makes its data, which is not timed, and solves nothing until it is called. */
const ENTRANTS: Readonly<Record<string, () => Call | Promise<Call>>> = {
  game() {
    const K = gameInstance("i");
    return () => {
      const { value, seconds } = timed(() =>
        matrixGame(K, { tolerance: 0, absoluteTolerance: GAME_ACCURACY }),
      );
      const answer = joined(value.columnStrategy, value.rowStrategy);
      return { seconds, answer, solvedBy: creditFor(value) };
    };
  },
  async highs() {
    const { contenders } = await gameField(gameInstance("i"), 1);
    const simplex = contenders.find(({ name }) => name.endsWith("dual simplex")) as Contender;
    return () => simplex.settings[0].run(30);
  },
  lasso() {
    const { K, b, lambda } = sparseFit();
    return () => {
      const { value, seconds } = timed(() => lasso(K, b, { lambda, tolerance: LASSO_ACCURACY }));
      return { seconds, answer: value.x, solvedBy: creditFor(value) };
    };
  },
};

/** The last answer, in the time of all the calls. */
async function firstCalls(call: Call): Promise<Attempt | undefined> {
  let total: Attempt | undefined;
  for (let k = 0; k < CALLS; k++) {
    const attempt = await call();
    if (!attempt) return undefined;
    total = { ...attempt, seconds: attempt.seconds + (total?.seconds ?? 0) };
  }
  return total;
}

/** What a fresh process runs. */
export const entrant = new Command("entrant").argument("<name>").action(async (name: string) => {
  const attempt = await firstCalls(await ENTRANTS[name]());
  process.stdout.write(
    JSON.stringify(attempt ? { ...attempt, answer: [...attempt.answer] } : null),
  );
});

function inFreshProcess(key: string, name: string, role: Contender["role"]): Contender {
  const run = (): Attempt | undefined => {
    const words = [process.argv[1], entrant.name(), key];
    const attempt = JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" }));
    return attempt ? { ...attempt, answer: Float64Array.from(attempt.answer) } : undefined;
  };
  return { name, role, settings: [{ label: "defaults", run }] };
}

async function firstGames(): Promise<Field> {
  const contenders = [
    inFreshProcess("game", "grpda", "ours"),
    inFreshProcess("highs", "HiGHS dual simplex", "peer"),
  ];
  return { ...(await gameField(gameInstance("i"), 1)), contenders };
}

function firstFits(context: Context): Field {
  const data = sparseFit();
  const field = lassoField(context, data, [data.lambda], LASSO_ACCURACY, () => []);
  const peer = context.rivals.contender(LASSO, context.threads);
  const settings = peer.settings.map(({ label, run }) => ({
    label,
    run(timeLimit: number): Promise<Attempt | undefined> {
      context.rivals.restart();
      return firstCalls(() => run(timeLimit));
    },
  }));
  return {
    ...field,
    contenders: [inFreshProcess("lasso", "grpda", "ours"), { ...peer, settings }],
  };
}

const TITLE = "The first three calls in a fresh process";

export const FIRST_CALLS: readonly Work[] = [
  {
    title: `${TITLE}: a game`,
    atLeast: 2,
    aim: 4,
    races: [{ name: "game 100×100", setUp: firstGames }],
  },
  {
    title: `${TITLE}: a sparse fit`,
    atLeast: 0.7,
    aim: 1,
    races: [{ name: "lasso 1000×2000", setUp: firstFits }],
  },
].map((work) => ({ name: "first-calls", rules: { rounds: 5 }, ...work }));
