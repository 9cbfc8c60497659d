import { type Content, element } from "./dom.js";

export interface TableContents {
  caption?: string;
  header?: string[];
  /** The first cell of a row names it. */
  rows: Content[][];
}

export function fillTable(table: HTMLElement, { caption, header, rows }: TableContents): void {
  const headings = header?.map((name) => element("th", { scope: "col" }, name));
  const lines = rows.map(([name, ...cells]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      ...cells.map((cell) => element("td", {}, cell)),
    ),
  );
  table.replaceChildren(
    ...(caption ? [element("caption", {}, caption)] : []),
    ...(headings ? [element("thead", {}, element("tr", {}, ...headings))] : []),
    element("tbody", {}, ...lines),
  );
}

/** A name beside a stroke of its line's colour, which makes a table the legend of a chart. */
export function legendEntry(name: string, colour: string): HTMLElement {
  const swatch = element("span", { className: "swatch" });
  swatch.style.background = colour;
  return element("span", {}, swatch, element("bdi", {}, name));
}
