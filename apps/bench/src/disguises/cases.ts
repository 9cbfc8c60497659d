import type { SolveOptions } from "@grpda/core";
import { Random } from "../instances/random.js";
import { DISGUISES, type DisguiseName, MOVING } from "./disguise.js";
import { determinedValue, GAME_DISGUISES, originalGame, recheckGame } from "./games.js";
import type { Library } from "./library.js";
import { isBound, isCurved, type Model } from "./model.js";
import { determinedAnswer } from "./oracle.js";
import { conic, fit, type Original, program } from "./originals.js";
import { poseAsProgram, poseAsTerms } from "./pose.js";
import { type Finding, recheck } from "./recheck.js";

export interface Trial extends Finding {
  readonly result?: { readonly iterations: number };
}

/** A disguised problem with its answer. */
export interface Puzzle {
  readonly problem: unknown;
  readonly answer: unknown;
  /** Undefined if the library has no function for it. */
  attempt(library: Library, options: SolveOptions): Trial | undefined;
}

/** All of it follows from the seed. */
export interface Case {
  readonly seed: number;
  readonly family: string;
  readonly disguises: readonly string[];
  /** Undefined if double precision does not determine the answer. */
  build(): Puzzle | undefined;
}

interface Family {
  readonly name: string;
  readonly disguises: readonly string[];
  build(disguises: readonly string[], random: Random): Puzzle | undefined;
}

function modelFamily(
  name: string,
  create: (random: Random) => Original,
  pose: typeof poseAsProgram,
): Family {
  const hasClosedForm = create(new Random(0)).model.terms.some(isCurved);
  const disguises = (Object.keys(DISGUISES) as DisguiseName[]).filter(
    (disguise) => !(hasClosedForm && MOVING.includes(disguise)),
  );
  const build = (chosen: readonly string[], random: Random): Puzzle | undefined => {
    const original = create(random);
    const setting = { random, status: original.status, hasConstant: pose === poseAsProgram };
    let { model } = original;
    for (const disguise of disguises.filter((own) => chosen.includes(own))) {
      model = DISGUISES[disguise](model, setting);
      if (disguise !== "idle bounds" && disguise !== "far guess" && hasLostBound(model))
        return undefined;
    }
    const answer = determinedAnswer(model, original, random);
    if (!answer) return undefined;
    const style = random.integer(0, 2 ** 31);
    const attempt: Puzzle["attempt"] = (library, options) => {
      const posed = pose(model, library, options, new Random(style));
      return posed && { ...recheck(model, answer, posed), result: posed.claim };
    };
    return { problem: model, answer, attempt };
  };
  return { name, disguises, build };
}

/** Whether a real bound has grown to the size that means none. */
function hasLostBound({ variables, rows }: Model): boolean {
  const bounds = [...variables, ...rows].flatMap(({ lower, upper }) => [lower, upper]);
  return bounds.some((bound) => Number.isFinite(bound) && !isBound(bound));
}

const games: Family = {
  name: "game",
  disguises: Object.keys(GAME_DISGUISES),
  build(chosen, random): Puzzle | undefined {
    const game = Object.entries(GAME_DISGUISES)
      .filter(([name]) => chosen.includes(name))
      .reduce((plain, [, disguise]) => disguise(plain, random), originalGame(random));
    const value = determinedValue(game);
    if (value === undefined) return undefined;
    const attempt: Puzzle["attempt"] = ({ matrixGame }, options) => {
      const result = matrixGame(game.K, options);
      return { ...recheckGame(game, value, result), result };
    };
    return { problem: game, answer: value, attempt };
  },
};

const OUTCOMES = ["optimal", "degenerate", "infeasible", "unbounded"] as const;
const FITS = ["least squares", "lasso", "deviations", "basis pursuit", "several terms"] as const;

const FAMILIES: readonly Family[] = [
  ...(["lp", "qp"] as const).flatMap((kind) =>
    OUTCOMES.flatMap((outcome) => {
      const create = (random: Random): Original => program(outcome, kind === "qp", random);
      return [
        modelFamily(`${kind} ${outcome}`, create, poseAsProgram),
        modelFamily(`solve ${kind} ${outcome}`, create, poseAsTerms),
      ];
    }),
  ),
  ...FITS.map((name) => modelFamily(`solve ${name}`, (random) => fit(name, random), poseAsTerms)),
  ...(["optimal", "optimal", "infeasible", "unbounded"] as const).map((status) =>
    modelFamily(`solve cones ${status}`, (random) => conic(status, random), poseAsTerms),
  ),
  games,
  games,
];

/** Families take turns. One case in 25 is plain, and the rest have from one to four disguises. */
export function caseOf(seed: number): Case {
  const family = FAMILIES[seed % FAMILIES.length];
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const count = random.chance(0.04) ? 0 : random.pick([1, 1, 1, 2, 2, 3, 4]);
  const chosen = new Set<string>();
  while (chosen.size < count) chosen.add(random.pick(family.disguises));
  const disguises = family.disguises.filter((name) => chosen.has(name));
  const own = random.integer(0, 2 ** 32 - 1);
  return {
    seed,
    family: family.name,
    disguises,
    build: () => family.build(disguises, new Random(own)),
  };
}

export const nameOf = ({ family, disguises }: Pick<Case, "family" | "disguises">): string =>
  `${family}: ${disguises.join(" + ") || "plain"}`;
