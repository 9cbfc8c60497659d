import { ldl } from "@grpda/linalg";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { timed } from "../../frame/timing.js";
import { type PlainMatrix, times } from "../../instances/matrix.js";
import { maxAbs } from "../../instances/measures.js";
import { Random } from "../../instances/random.js";
import type { Contender, Field } from "../race.js";
import type { ScriptedSolver } from "../rivals/rivals.js";
import type { Context, Work } from "../work.js";

const SUPERLU: ScriptedSolver = {
  name: "SciPy's splu",
  package: "SciPy",
  key: "sparse_lu",
  values: [0],
  label: () => "symmetric mode, no pivoting",
};

type Put = (i: number, j: number, value: number) => void;

/** A symmetric matrix, from one of each pair of mirrored entries. Repeats add up. */
function symmetric(size: number, fill: (put: Put) => void): PlainMatrix {
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  fill((i, j, value) => {
    rowIndices.push(...(i === j ? [i] : [i, j]));
    columnIndices.push(...(i === j ? [j] : [j, i]));
    values.push(...(i === j ? [value] : [value, value]));
  });
  return {
    rows: size,
    columns: size,
    rowIndices: Uint32Array.from(rowIndices),
    columnIndices: Uint32Array.from(columnIndices),
    values: Float64Array.from(values),
  };
}

/** I plus the Laplacian of a grid with `side` points along each axis. */
function heatStep(side: number, dimensions: number): PlainMatrix {
  const size = side ** dimensions;
  return symmetric(size, (put) => {
    for (let i = 0; i < size; i++) {
      put(i, i, 1 + 2 * dimensions);
      for (let stride = 1; stride < size; stride *= side) {
        if (Math.floor(i / stride) % side > 0) put(i, i - stride, -1);
      }
    }
  });
}

/** [I, Aᵀ; A, −I/100], where `columnsOf` says where a row of A has its entries. */
function saddle(
  m: number,
  n: number,
  columnsOf: (i: number, random: Random) => number[],
): PlainMatrix {
  const random = new Random(1);
  return symmetric(m + n, (put) => {
    for (let j = 0; j < n; j++) put(j, j, 1);
    for (let i = 0; i < m; i++) {
      put(n + i, n + i, -0.01);
      for (const j of columnsOf(i, random)) put(n + i, j, random.normal());
    }
  });
}

const scattered = (count: number, range: number, random: Random): number[] =>
  Array.from({ length: count }, () => random.integer(0, range - 1));

function covariance(size: number): PlainMatrix {
  const lag = (k: number): number => Math.abs(Math.floor(k / size) - (k % size));
  const data = Float64Array.from({ length: size * size }, (_, k) => 1 / (1 + lag(k)));
  return { rows: size, columns: size, data };
}

const SYSTEMS: Record<string, () => PlainMatrix> = {
  "grid 100×100": () => heatStep(100, 2),
  "grid 500×500": () => heatStep(500, 2),
  "grid 30×30×30": () => heatStep(30, 3),
  "KKT, banded 100000×100002": () => saddle(100_000, 100_002, (i) => [i, i + 1, i + 2]),
  "KKT, scattered 3000×6000": () => saddle(3000, 6000, (_, random) => scattered(6, 6000, random)),
  "KKT, dense 2000×100": () => saddle(2000, 100, () => [...Array(100).keys()]),
  "dense 500×500": () => covariance(500),
};

function inProcess(
  name: string,
  role: Contender["role"],
  solve: () => ArrayLike<number>,
): Contender {
  const run = (): { seconds: number; answer: Float64Array } => {
    const { value, seconds } = timed(solve);
    return { seconds, answer: Float64Array.from(value) };
  };
  return { name, role, settings: [{ label: "", run }] };
}

function systemField({ rivals }: Context, M: PlainMatrix): Field {
  const b = Float64Array.from({ length: M.rows }, new Random(2).normal);
  rivals.share(M, { b });
  const contenders = [
    inProcess("grpda", "ours", () => ldl(M).solve(b)),
    rivals.contender(SUPERLU, 1),
  ];
  if ("data" in M) {
    const [A, column] = [
      Matrix.from1DArray(M.rows, M.columns, M.data),
      Matrix.columnVector([...b]),
    ];
    const solve = (): number[] => new CholeskyDecomposition(A).solve(column).to1DArray();
    contenders.push(inProcess("ml-matrix", "peer", solve));
  }
  return {
    contenders,
    accuracy: 1e-9,
    error: (x) => maxAbs(times(M, x).map((entry, i) => entry - b[i])) / maxAbs(b),
  };
}

export const FACTORISATION: Work = {
  name: "ldl",
  title: "A symmetric system: order, factorise and solve, on one thread",
  atLeast: 1,
  aim: 2,
  races: Object.entries(SYSTEMS).map(([name, make], k) => ({
    name,
    isQuick: k === 0,
    setUp: (context) => systemField(context, make()),
  })),
};
