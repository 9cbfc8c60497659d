import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/**
 * At exit Node waits for the background compiler, which on a full heap waits for a collection that
 * never comes. A collection now leaves it the room to finish.
 */
export function prepareToExit(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("globalThis.gc")?.();
}
