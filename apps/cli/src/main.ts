#!/usr/bin/env node
import { prepareToExit } from "./exit.js";
import { run } from "./program.js";

await run(process.argv.slice(2));
prepareToExit();
