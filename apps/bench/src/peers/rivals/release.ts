import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Missing } from "../race.js";

function inRelease(...path: string[]): string {
  const file = join(resolve(process.env.RELEASE ?? ""), ...path);
  if (process.env.RELEASE && existsSync(file)) return file;
  throw new Missing("set RELEASE to the folder of a built checkout of the first release");
}

export function released<Package>(name: string): Promise<Package> {
  return import(pathToFileURL(inRelease("packages", name, "dist", "index.js")).href);
}

export const releasedCommand = (): string => inRelease("apps", "cli", "dist", "main.js");
