import { randomLcg, randomNormal } from "d3-random";

export interface Random {
  /** On [0, 1). */
  uniform(): number;
  normal(): number;
}

/** The examples are the same at every visit. */
export function seeded(seed: number): Random {
  const uniform = randomLcg(seed);
  return { uniform, normal: randomNormal.source(uniform)() };
}
