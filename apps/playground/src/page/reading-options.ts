import type { DatasetOptions } from "@grpda/io";
import { flagOf } from "../flag.js";
import { element, find } from "./dom.js";

/** A reader's option: one of a few values, or text to parse. Left empty, it is not passed. */
export interface Field {
  name: keyof DatasetOptions;
  label: string;
  choices?: Record<string, string | boolean>;
  parse?(text: string): unknown;
  placeholder?: string;
}

const list = (text: string): string[] =>
  text.split(",").flatMap((name) => (name.trim() ? [name.trim()] : []));

/** Other text is passed on as it is, for the reader to quote in its refusal. */
const count = (text: string): number | string => (/^\d+$/.test(text) ? Number(text) : text);

const AUTOMATIC = { placeholder: "detect" };
const COLUMNS = { parse: list, placeholder: "names, with commas between" };

const IGNORE_FIELD: Field = { name: "ignore", label: "Columns to leave out", ...COLUMNS };

const LAYOUT_FIELDS: Field[] = [
  {
    name: "delimiter",
    label: "Between cells",
    choices: { comma: ",", semicolon: ";", tab: "\t", space: " ", bar: "|" },
    ...AUTOMATIC,
  },
  { name: "decimal", label: "Decimal mark", choices: { point: ".", comma: "," }, ...AUTOMATIC },
  { name: "header", label: "First row", choices: { names: true, data: false }, ...AUTOMATIC },
  { name: "rowNames", label: "First column", choices: { names: true, data: false }, ...AUTOMATIC },
  { name: "skip", label: "Lines above the table", parse: count, ...AUTOMATIC },
  { name: "encoding", label: "Encoding", ...AUTOMATIC },
];

export const GAME_FIELDS: Field[] = [IGNORE_FIELD, ...LAYOUT_FIELDS];

export const DATASET_FIELDS: Field[] = [
  {
    name: "dropMissing",
    label: "Incomplete rows",
    choices: { "leave out": true },
    placeholder: "fill in",
  },
  IGNORE_FIELD,
  { name: "categorical", label: "Columns of text", ...COLUMNS },
  ...LAYOUT_FIELDS,
];

type Control = HTMLInputElement | HTMLSelectElement;

function controlFor({ name, choices, placeholder }: Field): Control {
  if (!choices) return element("input", { type: "text", name, placeholder, spellcheck: false });
  const options = Object.keys(choices).map((choice) => new Option(choice));
  return element("select", { name }, new Option(placeholder, ""), ...options);
}

/** The readers' messages name flags of the command, so each flag has a control here. */
export class ReadingOptions {
  private readonly controls: Map<Field, Control>;

  constructor(panel: HTMLElement, fields: Field[], onChange: () => void) {
    this.controls = new Map(fields.map((field) => [field, controlFor(field)]));
    const box = find(panel, ".reading-options");
    for (const [{ name, label }, control] of this.controls) {
      box.append(element("label", {}, `${label} `, element("code", {}, flagOf(name)), control));
    }
    box.addEventListener("change", onChange);
  }

  get values(): DatasetOptions {
    const entries = [...this.controls].flatMap(([{ name, choices, parse }, control]) => {
      const text = control.value.trim();
      return text ? [[name, choices?.[text] ?? parse?.(text) ?? text]] : [];
    });
    return Object.fromEntries(entries);
  }

  reset(): void {
    for (const control of this.controls.values()) control.value = "";
  }
}
