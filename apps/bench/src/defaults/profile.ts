import { type Profiler, Session } from "node:inspector";

/** The shares of a run's time. */
export interface Shares {
  readonly checking: number;
  readonly polishing: number;
}

/** The library's functions that do each job. A check made for the polisher counts as polishing. */
const POLISHING = ["polish", "propose"];
const CHECKING = ["check", "offer", "finish", "addResiduals", "at"];

/** The shares of the samples taken inside those functions or their callees. */
export function sharesOf({ nodes }: Pick<Profiler.Profile, "nodes">): Shares {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const samples = { checking: 0, polishing: 0, other: 0 };
  const visit = (node: Profiler.ProfileNode, callers: keyof typeof samples): void => {
    const { functionName } = node.callFrame;
    // Starting the profiler is slow, and shows under the call that asks for it.
    if (functionName === "post") return;
    let job = POLISHING.includes(functionName) ? "polishing" : callers;
    if (job === "other" && CHECKING.includes(functionName)) job = "checking";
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
