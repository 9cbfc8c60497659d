import { arch, availableParallelism, cpus, totalmem, type } from "node:os";

/** The hardware and runtime, in one line. */
export function describeMachine(): string {
  const processor = cpus()[0]?.model.trim() ?? "Unknown processor";
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  const system = `${type()} ${arch()}, Node ${process.versions.node}`;
  return `${processor}, ${availableParallelism()} cores, ${memory}, ${system}`;
}
