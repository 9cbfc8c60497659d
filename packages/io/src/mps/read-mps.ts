import { InputError } from "@grpda/linalg";
import { checkChoice, checkOptionNames } from "@grpda/linalg/internal";
import type { Input } from "../input/bytes.js";
import { quoted, refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { ModelBuilder } from "./builder.js";
import { CARD_NUMBER, type DataSection, fixedFields, freeFields } from "./fields.js";
import type { MpsModel } from "./model.js";

export interface MpsOptions {
  /** By default the fixed format if the whole file keeps to it, and else the free one. */
  format?: "fixed" | "free";
  /** The encoding of a file that has no byte-order mark. By default UTF-8, or else Windows-1252. */
  encoding?: string;
}

const DATA = /^(ROWS|COLUMNS|RHS|RANGES|BOUNDS)$/;
/** The headings that may be followed by their value. */
const SETTING = /^(NAME|OBJSENSE?|OBJNAME)$/;
const NOT_LINEAR =
  /^(QUADOBJ|QMATRIX|QSECTION|QCMATRIX|CSECTION|SOS|SETS|INDICATORS|GENCONS|PWLOBJ|LAZYCONS|USERCUTS)$/;

/**
 * Reads a linear program in the MPS format, fixed or free, gzipped or not.
 *
 * @example
 * const { objective, byName } = linearProgram(readMps(bytes));
 */
export function readMps(input: Input, options: MpsOptions = {}): MpsModel {
  checkOptionNames(options, ["format", "encoding"]);
  const { format, encoding } = options;
  checkChoice(format, "format", ["fixed", "free"]);
  let furthest: { line: number; error: unknown } | undefined;
  for (const isFixed of format ? [format === "fixed"] : [true, false]) {
    const pass = new Pass(isFixed);
    try {
      return pass.read(input, encoding);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The format that fits more of the file is the one that it was written in.
      if (!furthest || pass.line >= furthest.line) furthest = { line: pass.line, error };
    }
  }
  throw furthest?.error;
}

/** One reading of a file, in one of the two formats. */
class Pass {
  line = 0;
  private section = "";
  private hasMaxComment = false;
  private readonly seen = new Set<string>();
  private readonly builder = new ModelBuilder();
  private readonly isFixed: boolean;

  constructor(isFixed: boolean) {
    this.isFixed = isFixed;
  }

  read(input: Input, encoding: string | undefined): MpsModel {
    const { notes } = this.builder;
    for (const line of lines(input, { encoding, onGuess: (note) => notes.add(note) })) {
      this.line++;
      try {
        this.readLine(line);
      } catch (error) {
        if (error instanceof InputError) refuse(`line ${this.line}: ${error.message}`);
        throw error;
      }
    }
    if (this.seen.size === 0) refuse("the file is empty");
    if (this.section !== "ENDATA") refuse(`line ${this.line}: the file ends before ENDATA`);
    if (this.hasMaxComment && this.builder.sense === "min") {
      notes.add("A comment asks for a maximum, but only OBJSENSE can: minimising.");
    }
    return this.builder.finish();
  }

  private readLine(line: string): void {
    const text = line.trim();
    if (line.startsWith("*SENSE:Max")) this.hasMaxComment = true;
    if (text === "" || line.startsWith("*") || this.readHeading(line, text)) return;
    const { section } = this;
    if (DATA.test(section)) this.readRecord(section as DataSection, line);
    else if (section === "" || (section === "NAME" && this.builder.name !== "")) {
      refuse(`an MPS file has a heading such as ROWS here, not ${quoted(text)}`);
    } else if (section !== "ENDATA") this.readSetting(text);
  }

  /** Headings start their line, but in the free format so may records. */
  private readHeading(line: string, text: string): boolean {
    if (line[0] === " " || line[0] === "\t") return false;
    const [first] = text.split(/\s/, 1);
    const word = first.toUpperCase();
    const rest = text.slice(first.length).trim();
    const isAmongData = DATA.test(this.section);
    if (NOT_LINEAR.test(word)) {
      refuse(`the section ${word} is not supported: only linear programs are solved`);
    }
    if (this.section === "ENDATA" && !DATA.test(word)) return true;
    const isSetting = SETTING.test(word) && !(isAmongData && /\s/.test(rest));
    const isBare = line.slice(first.length, CARD_NUMBER).trim() === "";
    if (!isSetting && !(isBare && (DATA.test(word) || word === "ENDATA"))) {
      if (isAmongData && isBare) refuse(`the section ${quoted(first)} is not known`);
      return false;
    }
    this.enter(word);
    if (isSetting && rest !== "") this.readSetting(rest);
    return true;
  }

  private enter(section: string): void {
    const { objective, objectiveName } = this.builder.rows;
    if (this.section === "ENDATA") refuse(`${section} comes after ENDATA`);
    if (this.seen.has(section)) refuse(`there is a second ${section} section`);
    if (section === "OBJNAME" && this.seen.has("ROWS")) refuse("OBJNAME must come before ROWS");
    if (section === "ENDATA" && !this.seen.has("COLUMNS")) refuse("there is no COLUMNS section");
    if (this.section === "ROWS" && objectiveName !== undefined && !objective) {
      refuse(`OBJNAME gives ${quoted(objectiveName)}, which is not an N row`);
    }
    this.seen.add(section);
    this.section = section;
  }

  private readSetting(text: string): void {
    const { section, builder } = this;
    if (section === "OBJNAME") builder.rows.objectiveName = text;
    else if (section === "NAME") builder.name = text;
    else if (/^MAX(IMI[SZ]E)?$/i.test(text)) builder.sense = "max";
    else if (/^MIN(IMI[SZ]E)?$/i.test(text)) builder.sense = "min";
    else refuse(`the sense must be MIN or MAX, not ${quoted(text)}`);
  }

  private readRecord(section: DataSection, commented: string): void {
    const { builder } = this;
    const line = commented.includes("$") ? commented.replace(/\s\$(\s.*)?$/, "") : commented;
    const fields = this.isFixed
      ? fixedFields(line)
      : freeFields(line, section, (name) => builder.columns.has(name));
    builder.add(section, fields);
  }
}
