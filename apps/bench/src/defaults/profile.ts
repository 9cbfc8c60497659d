import { existsSync, readFileSync } from "node:fs";
import { type Profiler, Session } from "node:inspector";
import { inRepository } from "../frame/paths.js";

/** The shares of a run's time. */
export interface Shares {
  readonly checking: number;
  readonly polishing: number;
}

/** The names of methods, under their files in packages/. */
type Methods = Readonly<Record<string, readonly string[]>>;

/** The library's methods that do each job. A check made for the polisher counts as polishing. */
const POLISHING: Methods = {
  "problems/src/games/polisher.ts": ["propose"],
  "core/src/driver/active-set-schedule.ts": ["attempt"],
  "problems/src/regression/engine/polishing.ts": ["polish"],
};
const CHECKING: Methods = {
  "core/src/driver/run.ts": ["check"],
  "core/src/certificate/incumbent.ts": ["offer", "finish"],
  "core/src/certificate/general-certifier.ts": ["addResiduals"],
  "problems/src/regression/engine/incumbent.ts": ["offer"],
};

/** A profile knows a method only by its name, so one that was renamed would pass for taking no time. */
export function checkMethodsExist(jobs: readonly Methods[] = [POLISHING, CHECKING]): void {
  for (const [file, names] of jobs.flatMap((methods) => Object.entries(methods))) {
    const path = inRepository("packages", file);
    const source = existsSync(path) ? readFileSync(path, "utf8") : "";
    const lost = names.find((name) => !new RegExp(`^  (private )?${name}\\(`, "m").test(source));
    if (lost) throw new Error(`packages/${file} has no method ${lost}: update defaults/profile.ts`);
  }
}

/** The shares of the samples taken inside those methods or their callees. */
export function sharesOf({ nodes }: Pick<Profiler.Profile, "nodes">): Shares {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const [polishing, checking] = [POLISHING, CHECKING].map((job) => Object.values(job).flat());
  const samples = { checking: 0, polishing: 0, other: 0 };
  const visit = (node: Profiler.ProfileNode, callers: keyof typeof samples): void => {
    const { functionName } = node.callFrame;
    // Starting the profiler is slow, and shows under the call that asks for it.
    if (functionName === "post") return;
    let job = polishing.includes(functionName) ? "polishing" : callers;
    if (job === "other" && checking.includes(functionName)) job = "checking";
    samples[job] += node.hitCount ?? 0;
    for (const id of node.children ?? []) visit(byId.get(id) as Profiler.ProfileNode, job);
  };
  visit(nodes[0], "other");
  const total = samples.checking + samples.polishing + samples.other;
  return { checking: samples.checking / total, polishing: samples.polishing / total };
}

/** Runs `work` under V8's sampling profiler, which needs no hook in the code that it measures. */
export function profile(work: () => void): Shares {
  const session = new Session();
  let nodes: Profiler.ProfileNode[] = [];
  // A session in the same thread answers before `post` returns.
  session.connect();
  session.post("Profiler.enable");
  session.post("Profiler.start");
  work();
  session.post("Profiler.stop", (error, reply) => {
    if (error) throw error;
    nodes = reply.profile.nodes;
  });
  session.disconnect();
  return sharesOf({ nodes });
}
