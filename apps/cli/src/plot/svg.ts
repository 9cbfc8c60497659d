import { printable } from "../frame/terminal.js";

type Attributes = Record<string, string | number | undefined>;

const escapeXml = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export const rounded = (coordinate: number): number => Math.round(coordinate * 10) / 10;

/** An element. Its children are markup; the user's words go through {@link text}. */
export function element(name: string, attributes: Attributes, children: string[] = []): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return "";
    return ` ${key}="${typeof value === "number" ? rounded(value) : escapeXml(value)}"`;
  });
  const opening = `<${name}${written.join("")}`;
  return children.length > 0 ? `${opening}>${children.join("\n")}</${name}>` : `${opening}/>`;
}

export function text(words: string, x: number, y: number, attributes: Attributes = {}): string {
  return element("text", { x, y, ...attributes }, [escapeXml(words)]);
}
