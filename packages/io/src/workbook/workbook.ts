// The parts of an .xlsx file that its values depend on (ECMA-376, part 1, section 18).
import { refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";
import { detached } from "../table/cell.js";
import { attribute, type Tag, tagsOf, unescaped } from "./xml.js";
import { damaged, type Member, openZip } from "./zip.js";

/** What a number stands for, by the format of its cell. */
export type Shown = "number" | "date" | "time";

export interface Sheet {
  name: string;
  isHidden: boolean;
  contents: Member;
}

export interface Workbook {
  sheets: Sheet[];
  strings: string[];
  /** For each style of cell. */
  styles: Shown[];
  /** Whether days count from 1904, as on old Macs. */
  is1904: boolean;
}

function* opening(member: Member | undefined, ...names: string[]): Generator<Tag> {
  if (member)
    for (const tag of tagsOf(member)) if (tag.opens && names.includes(tag.name)) yield tag;
}

/** The parts that one part refers to. */
function relationsOf(
  zip: Map<string, Member>,
  path: string,
): { id?: string; type: string; path: string }[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const list = zip.get(`${folder}_rels/${path.slice(folder.length)}.rels`);
  return Array.from(opening(list, "Relationship"), (tag) => {
    const target = (attribute(tag, "Target") ?? "").toLowerCase();
    const steps: string[] = [];
    for (const step of (target.startsWith("/") ? target : folder + target).split("/")) {
      if (step === "..") steps.pop();
      else if (step !== "" && step !== ".") steps.push(step);
    }
    const type = attribute(tag, "Type")?.split("/").at(-1) ?? "";
    return { id: attribute(tag, "Id"), type, path: steps.join("/") };
  });
}

/** Gathers the runs of a text, without the phonetic guides of Japanese. */
export class TextRuns {
  private text = "";
  private isPhonetic = false;

  see({ name, opens, closes, before }: Tag): void {
    if (name === "rPh") this.isPhonetic = !closes;
    if (name !== "t" || opens || this.isPhonetic) return;
    this.text += unescaped(before);
    checkLimit(this.text.length, limits.lineLength, "the length of a cell");
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return text;
  }
}

const TEXT_COUNT = "the number of the workbook's texts";

function readStrings(member: Member | undefined): string[] {
  const strings: string[] = [];
  const runs = new TextRuns();
  let size = 0;
  for (const tag of member ? tagsOf(member) : []) {
    runs.see(tag);
    if (tag.name === "sst" && tag.opens)
      checkLimit(Number(attribute(tag, "uniqueCount")) || 0, limits.names, TEXT_COUNT);
    if (tag.name !== "si" || !tag.closes) continue;
    const text = detached(runs.take());
    size += text.length + 1;
    strings.push(text);
    checkLimit(size, limits.workbookText, "the length of the workbook's texts");
    checkLimit(strings.length, limits.names, TEXT_COUNT);
  }
  return strings;
}

function shownBy(id: number, code: string | undefined): Shown {
  if (code === undefined) {
    const isDate =
      (id >= 14 && id <= 17) ||
      id === 22 ||
      (id >= 27 && id <= 31) ||
      id === 36 ||
      (id >= 50 && id <= 58);
    return isDate ? "date" : (id >= 18 && id <= 21) || id === 32 || id === 33 ? "time" : "number";
  }
  // [h]:mm is a duration, which stays a number of days.
  if (/\[(h+|m+|s+)\]/i.test(code)) return "number";
  const letters = code
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|general|[ap]m?\/[ap]m?/gi, "");
  if (/[dy]|mmm/i.test(letters)) return "date";
  return /h/i.test(letters) ? "time" : "number";
}

function readStyles(member: Member | undefined): Shown[] {
  const codes = new Map<number, string | undefined>();
  const styles: Shown[] = [];
  let isOfCells = false;
  for (const tag of member ? tagsOf(member) : []) {
    if (tag.name === "cellXfs") isOfCells = !tag.closes;
    const isFormat = tag.name === "numFmt" && styles.length === 0;
    if (!tag.opens || !(isFormat || (isOfCells && tag.name === "xf"))) continue;
    const id = Number(attribute(tag, "numFmtId"));
    if (isFormat) codes.set(id, attribute(tag, "formatCode"));
    else styles.push(shownBy(id, codes.get(id)));
    if (codes.size + styles.length > limits.tableColumns) damaged("it has over a million styles");
  }
  return styles;
}

export function openWorkbook(bytes: Uint8Array): Workbook {
  const zip = openZip(bytes);
  const path =
    relationsOf(zip, "").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  if (!zip.has(path) || !/workbook[^/]*\.xml$/.test(path)) {
    refuse(
      "the file is a zip archive, but not an .xlsx workbook; unpack it, or save the sheet as .xlsx or CSV",
    );
  }
  const relations = relationsOf(zip, path);
  const part = (kind: string): Member | undefined =>
    zip.get(relations.find(({ type }) => type === kind)?.path ?? "");
  const byId = new Map(relations.map((relation) => [relation.id, relation]));
  const sheets: Sheet[] = [];
  let is1904 = false;
  for (const tag of opening(zip.get(path), "sheet", "workbookPr")) {
    is1904 ||= ["1", "true"].includes(attribute(tag, "date1904") ?? "");
    const relation = tag.name === "sheet" ? byId.get(attribute(tag, "id")) : undefined;
    if (relation?.type !== "worksheet") continue;
    const contents = zip.get(relation.path) ?? damaged("a sheet is missing");
    const isHidden = /hidden/i.test(attribute(tag, "state") ?? "");
    sheets.push({ name: attribute(tag, "name") ?? "", isHidden, contents });
  }
  return {
    sheets,
    strings: readStrings(part("sharedStrings")),
    styles: readStyles(part("styles")),
    is1904,
  };
}
