import type { SplitProduct } from "../split-product.js";
import { theTeam } from "./team.js";

/** Work that is done once, and is long enough to pay for copying it to the workers and back. */
export interface Task extends Pick<SplitProduct, "parts" | "part"> {
  /** The doubles that it needs. */
  readonly size: number;
  load(room: Float64Array): void;
  unload(room: Float64Array): void;
}

/** Runs a task with the workers. If it returns false, nothing was unloaded: do it alone. */
export function tryTask(task: Task, threads: number): boolean {
  const team = theTeam();
  if (!team?.startWorkers(threads) || !team.isFree()) return false;
  const at = team.arena.spareRoom(task.size);
  if (at === undefined) return false;
  const room = team.arena.heap.doubles.subarray(at, at + task.size);
  task.load(room);
  if (!team.run(task, at, threads)) return false;
  task.unload(room);
  return true;
}
