import type { Product } from "../runner.js";
import { theTeam } from "./team.js";

/** Work that is done once, and is long enough to pay for copying it to the workers and back. */
export interface Errand extends Pick<Product, "parts" | "part"> {
  /** The doubles that it needs. */
  readonly size: number;
  load(room: Float64Array): void;
  unload(room: Float64Array): void;
}

/** Runs an errand with the workers. If it returns false, nothing was unloaded: do it alone. */
export function tryErrand(errand: Errand, threads: number): boolean {
  const team = theTeam();
  if (!team?.hire(threads) || !team.isFree()) return false;
  const at = team.arena.spareRoom(errand.size);
  if (at === undefined) return false;
  const room = team.arena.heap.doubles.subarray(at, at + errand.size);
  errand.load(room);
  if (!team.run(errand, at, threads)) return false;
  errand.unload(room);
  return true;
}
