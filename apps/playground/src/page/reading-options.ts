import { flagOf } from "../flag.js";
import { element, find } from "./dom.js";

/** An option: one of a few values, or text to parse. Left empty, it is not passed. */
export interface Field {
  name: string;
  label: string;
  choices?: Record<string, string | boolean>;
  /** Whether the choices are the columns of the file. */
  isColumn?: boolean;
  parse?(text: string): unknown;
  placeholder?: string;
}

/** Names between commas. One that holds a comma is in quotes, with "" for a quote. */
const list = (text: string): string[] =>
  Array.from(
    text.matchAll(/"((?:[^"]|"")*)"|[^,\s][^,]*/g),
    ([all, quoted]) => quoted?.replaceAll('""', '"') ?? all.trim(),
  );

const listed = (names: string[]): string =>
  names.map((name) => (/[,"]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name)).join(", ");

/** Other text is passed on as it is, for the reader to quote in its refusal. */
const count = (text: string): number | string => (/^\d+$/.test(text) ? Number(text) : text);

const AUTOMATIC = { placeholder: "detect" };
export const COLUMNS = { parse: list, placeholder: "names, with commas between" };

export const IGNORE_FIELD: Field = { name: "ignore", label: "Columns to leave out", ...COLUMNS };

export const LAYOUT_FIELDS: Field[] = [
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

export const GAME_FIELDS: Record<string, Field[]> = {
  ".reading-options": [
    IGNORE_FIELD,
    { name: "keepTotals", label: "Totals", choices: { play: true }, placeholder: "leave out" },
    ...LAYOUT_FIELDS,
  ],
};

type Control = HTMLInputElement | HTMLSelectElement;

function controlFor({ name, choices, isColumn, placeholder }: Field): Control {
  if (!choices && !isColumn)
    return element("input", { type: "text", name, placeholder, spellcheck: false });
  const options = Object.keys(choices ?? {}).map((choice) => new Option(choice));
  return element("select", { name }, new Option(placeholder, ""), ...options);
}

/** The readers' messages name flags of the command, so each flag has a control here. */
export class ReadingOptions {
  private readonly controls = new Map<string, [Field, Control]>();
  private readonly onChange: () => void;

  /** @param boxes The fields that go into the element of each selector. */
  constructor(
    panel: HTMLElement,
    boxes: Record<string, Field[]>,
    onChange: () => void,
    { showsFlags = true } = {},
  ) {
    this.onChange = onChange;
    for (const [selector, fields] of Object.entries(boxes)) {
      const box = find(panel, selector);
      for (const field of fields) {
        const control = controlFor(field);
        const flag = showsFlags ? element("code", {}, flagOf(field.name)) : "";
        box.append(element("label", {}, `${field.label} `, flag, control));
        this.controls.set(field.name, [field, control]);
      }
      box.addEventListener("change", onChange);
    }
  }

  get values(): object {
    const entries = [...this.controls.values()].flatMap(([{ name, choices, parse }, control]) => {
      const text = control.value.trim();
      return text ? [[name, choices?.[text] ?? parse?.(text) ?? text]] : [];
    });
    return Object.fromEntries(entries);
  }

  reset(): void {
    for (const [, control] of this.controls.values()) control.value = "";
  }

  /** Lists a file's columns in the controls that choose one. */
  offer(columns: string[]): void {
    for (const [{ isColumn, placeholder }, control] of this.controls.values()) {
      if (!isColumn) continue;
      const { value } = control;
      // The chosen column stays on the list even if the file no longer has it, as the error says.
      const names = value && !columns.includes(value) ? [...columns, value] : columns;
      control.replaceChildren(
        new Option(placeholder, ""),
        ...names.map((name) => new Option(name, name)),
      );
      control.value = value;
    }
  }

  labelOf(name: string): string | undefined {
    return this.controls.get(name)?.[0].label;
  }

  reveal(name: string): void {
    const control = this.controls.get(name)?.[1];
    control?.closest("details")?.setAttribute("open", "");
    control?.focus();
  }

  /** Does what a flag with these values would, and reports the change. A list grows. */
  apply(name: string, values: string[]): void {
    const [field, control] = this.controls.get(name) ?? [];
    if (!field || !control) return;
    const choice = Object.entries(field.choices ?? {}).find(
      ([, value]) => value === (values[0] ?? true),
    );
    control.value = choice?.[0] ?? listed([...new Set([...list(control.value), ...values])]);
    control.closest("details")?.setAttribute("open", "");
    this.onChange();
  }
}
