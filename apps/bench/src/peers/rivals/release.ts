import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Missing } from "../race.js";

export function released<Package>(name: string): Promise<Package> {
  const entry = join(resolve(process.env.RELEASE ?? ""), "packages", name, "dist", "index.js");
  if (process.env.RELEASE && existsSync(entry)) return import(pathToFileURL(entry).href);
  throw new Missing("set RELEASE to the folder of a built checkout of the first release");
}
