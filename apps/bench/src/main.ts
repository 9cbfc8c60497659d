import { InputError } from "@grpda/core";
import { Command, InvalidArgumentError } from "commander";
import { data } from "./data/command.js";
import { defaults } from "./defaults/command.js";
import { disguises } from "./disguises/command.js";
import { disguisedFits } from "./disguises/fits-command.js";
import { games } from "./duels/games.js";
import { netlib } from "./duels/netlib.js";
import { qp } from "./duels/quadratic.js";
import { figures } from "./figures/command.js";
import { gallery } from "./gallery/command.js";
import { modelling } from "./gallery/modelling.js";
import { trend } from "./gallery/trend.js";
import { memory } from "./kernels/memory.js";
import { kernels } from "./kernels/products.js";
import { scaling } from "./kernels/scaling.js";
import { loading } from "./loading/command.js";
import { lp } from "./lp/command.js";
import { race } from "./own/command.js";
import { paper } from "./paper/command.js";
import { peers } from "./peers/command.js";
import { entrant } from "./peers/races/first-calls.js";
import { pictures } from "./pictures/command.js";
import { tables } from "./tables/command.js";

const program = new Command("bench").description(
  "The paper's experiments, and races against other solvers",
);

const subcommands: Command[] = [
  data,
  race,
  paper,
  lp,
  disguises,
  disguisedFits,
  gallery,
  modelling,
  netlib,
  qp,
  games,
  trend,
  tables,
  loading,
  defaults,
  peers,
  pictures,
  kernels,
  scaling,
  memory,
  figures,
];
for (const command of subcommands) program.addCommand(command);
program.addCommand(entrant, { hidden: true });

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof InvalidArgumentError || error instanceof InputError)) throw error;
  program.error(error.message, { exitCode: 2 });
}
