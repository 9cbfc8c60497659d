import { type Content, element } from "../page/dom.js";
import type { ReadingOptions } from "../page/reading-options.js";

const QUOTATION = String.raw`"(?:[^"\\]|\\.)*"`;
const VALUE = String.raw`${QUOTATION}|[\w-]+(?:\.\d+)?`;
/** A quotation is the user's own text, so a flag inside one is passed over. */
const ADVICE = new RegExp(
  String.raw`${QUOTATION}|To (?<action>[\w ]+), use (?<remedy>--[a-z-]+)(?<values>(?: (?:${VALUE}))*)\.$|(?<flag>--[a-z-]+)`,
  "g",
);

/** The flags that are not named after their controls. */
const OPTIONS: Record<string, string> = { missingCode: "missingCodes", dropMissing: "missing" };

function optionOf(flag: string): string {
  const name = flag.replace(/^--(no-)?/, "").replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  return OPTIONS[name] ?? name;
}

function button(text: string, className: string, onclick: () => void): HTMLElement {
  return element("button", { type: "button", className, onclick }, text);
}

/**
 * A message that was written for the command, with controls for its flags. "To leave it out, use
 * --ignore x." becomes a button that does so, and any other flag a link to its control.
 */
export function withControls(message: string, options: ReadingOptions): Content[] {
  const parts: Content[] = [];
  let done = 0;
  for (const found of message.matchAll(ADVICE)) {
    const { action, remedy, values = "", flag = remedy } = found.groups ?? {};
    const option = flag && optionOf(flag);
    const label = option && options.labelOf(option);
    if (!label) continue;
    const given = (values.match(new RegExp(VALUE, "g")) ?? []).map((text) =>
      text[0] === '"' ? JSON.parse(text) : text,
    );
    parts.push(
      message.slice(done, found.index),
      action
        ? button(action[0].toUpperCase() + action.slice(1), "remedy", () =>
            options.apply(option, given),
          )
        : button(label, "link", () => options.reveal(option)),
    );
    done = found.index + found[0].length;
  }
  return [...parts, message.slice(done)];
}
