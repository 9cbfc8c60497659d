import type { Memory } from "./changeover.js";

/** Kept beside the results rather than in them, so that a result stays plain data. */
const memories = /* @__PURE__ */ new WeakMap<object, Memory>();

export function remember<Result extends object>(
  result: Result,
  memory: Memory | undefined,
): Result {
  if (memory) memories.set(result, memory);
  return result;
}

export function recall(result: object | undefined): Memory | undefined {
  return result && memories.get(result);
}
