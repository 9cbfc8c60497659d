import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeMachine } from "./machine.js";

/** Results go to standard output, as paragraphs. */
export function print(...paragraphs: string[]): void {
  for (const paragraph of paragraphs) process.stdout.write(`${paragraph}\n\n`);
}

/** Progress goes to standard error. */
export function progress(line: string): void {
  process.stderr.write(`${line}\n`);
}

export function save(folder: string, name: string, text: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), text);
  progress(`Wrote ${join(folder, name)}`);
}

/** Writes NAME.json, with the command and the machine that the results came from. */
export function saveResults(folder: string, name: string, results: unknown): void {
  const command = ["pnpm bench", ...process.argv.slice(2)].join(" ");
  const record = { command, machine: describeMachine(), results };
  save(folder, `${name}.json`, `${JSON.stringify(record, undefined, 1)}\n`);
}
