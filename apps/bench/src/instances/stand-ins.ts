import { progress } from "../frame/output.js";
import type { Shape } from "./matrix.js";

const PREFIX = "generated";

/** The name of an instance that takes the place of public data, so that no table mistakes it for them. */
export const standInName = ({ rows, columns }: Shape): string => `${PREFIX} ${rows}×${columns}`;

export const isStandIn = (name: string): boolean => name.startsWith(PREFIX);

let hasExplained = false;

/** Says once why the instances are not the public ones. */
export function explainStandIns(dataFolder: string): void {
  if (hasExplained) return;
  hasExplained = true;
  progress(
    `Generated instances stand in for public data that are not in ${dataFolder}. \`pnpm bench data\` downloads most sets, and --data names another folder.`,
  );
}
