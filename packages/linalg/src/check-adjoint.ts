import { checkNumber, checkOptionNames } from "./checks.js";
import { InputError } from "./input-error.js";
import { type MatrixLike, toOperator } from "./to-operator.js";
import { dot, fillRandom, norm } from "./vectors.js";

export interface CheckAdjointOptions {
  /** The largest relative mismatch that passes. Default 1e-10. */
  readonly tolerance?: number;
}

const TRIALS = 5;

/**
 * Tests ⟨Kx, y⟩ = ⟨x, Kᵀy⟩ on random vectors, and that both products overwrite all of `out`.
 *
 * @returns The largest relative mismatch seen.
 * @throws InputError if the test fails.
 */
export function checkAdjoint(K: MatrixLike, options: CheckAdjointOptions = {}): number {
  checkOptionNames(options, ["tolerance"]);
  const { tolerance = 1e-10 } = options;
  checkNumber(tolerance, "tolerance", "at least 0", (value) => value >= 0);
  const operator = toOperator(K);

  function product(
    member: "apply" | "applyAdjoint",
    input: Float64Array,
    size: number,
  ): Float64Array {
    const out = new Float64Array(size).fill(Number.NaN);
    const copy = input.slice();
    operator[member](copy, out);
    if (copy.some((entry, i) => entry !== input[i])) {
      throw new InputError("K", `K.${member} changes its input`);
    }
    const place = out.findIndex((entry) => !Number.isFinite(entry));
    if (place < 0) return out;
    const hint = "it must overwrite every entry, whatever was there";
    throw new InputError("K", `K.${member} leaves ${out[place]} in out[${place}]: ${hint}`);
  }

  let worst = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const x = fillRandom(new Float64Array(operator.columns), 2 * trial);
    const y = fillRandom(new Float64Array(operator.rows), 2 * trial + 1);
    const Kx = product("apply", x, operator.rows);
    const KTy = product("applyAdjoint", y, operator.columns);
    const left = dot(Kx, y);
    const right = dot(x, KTy);
    if (left === right) continue;
    worst = Math.max(worst, Math.abs(left - right) / (norm(Kx) * norm(y) + norm(x) * norm(KTy)));
    if (worst <= tolerance) continue;
    const evidence = `⟨Kx, y⟩ = ${left} but ⟨x, Kᵀy⟩ = ${right}`;
    throw new InputError("K", `K.applyAdjoint is not the adjoint of K.apply: ${evidence}`);
  }
  return worst;
}
