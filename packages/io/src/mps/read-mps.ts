import { InputError } from "@grpda/linalg";
import { checkChoice, checkOptionNames } from "@grpda/linalg/internal";
import type { Input } from "../input/bytes.js";
import { quoted, refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { isAboveLimit } from "../limits.js";
import { ModelBuilder } from "./builder.js";
import { takeCensus } from "./census.js";
import { Entries } from "./entries.js";
import { CARD_NUMBER, type DataSection, type Fields, fixedFields, freeFields } from "./fields.js";
import type { MpsModel, ProgramModel, QpsModel } from "./model.js";
import { QUADRATIC, Quadratic } from "./quadratic.js";

export interface MpsOptions {
  /** By default the fixed format if the whole file keeps to it, and else the free one. */
  format?: "fixed" | "free";
  /** The encoding of a file that has no byte-order mark. By default UTF-8, or else Windows-1252. */
  encoding?: string;
}

const DATA = /^(ROWS|COLUMNS|RHS|RANGES|BOUNDS|Q)$/;
/** The headings that may be followed by their value. */
const SETTING = /^(NAME|OBJSENSE?|OBJNAME)$/;
const UNSUPPORTED = /^(CSECTION|SOS|SETS|INDICATORS|GENCONS|PWLOBJ|LAZYCONS|USERCUTS)$/;
/** A file that goes on beyond this line is counted before more of it is kept. */
const CENSUS_LINE = 2 ** 21;

/**
 * Reads a linear program in the MPS format, fixed or free, gzipped or not.
 *
 * @example
 * const { objective, byName } = linearProgram(readMps(bytes));
 */
export function readMps(input: Input, options: MpsOptions = {}): MpsModel {
  return readSections(input, options, false);
}

/**
 * Reads a quadratic program in the QPS format: MPS with a section QUADOBJ, QMATRIX or QSECTION.
 * Without one, Q has no entries.
 *
 * @example
 * const { objective, byName } = quadraticProgram(readQps(bytes));
 */
export function readQps(input: Input, options: MpsOptions = {}): QpsModel {
  const model = readSections(input, options, true);
  return { ...model, Q: model.Q ?? new Entries().toTriplets(model.c.length, model.c.length) };
}

export function readSections(input: Input, options: MpsOptions, allowsQ: boolean): ProgramModel {
  checkOptionNames(options, ["format", "encoding"]);
  const { format, encoding } = options;
  checkChoice(format, "format", ["fixed", "free"]);
  let furthest: { line: number; error: unknown } | undefined;
  for (const isFixed of format ? [format === "fixed"] : [true, false]) {
    const pass = new Pass(isFixed, allowsQ);
    try {
      return pass.read(input, encoding);
    } catch (error) {
      if (!(error instanceof InputError) || isAboveLimit(error)) throw error;
      // The format that fits more of the file is the one that it was written in.
      if (!furthest || pass.line >= furthest.line) furthest = { line: pass.line, error };
    }
  }
  throw furthest?.error;
}

/** One reading of a file, in one of the two formats. */
class Pass {
  line = 0;
  /** The line that an error is about. Records of later sets are read when their section ends. */
  private blamed = 0;
  private section = "";
  private hasMaxComment = false;
  private readonly seen = new Set<string>();
  private readonly builder = new ModelBuilder();
  private readonly isFixed: boolean;
  private readonly allowsQ: boolean;

  constructor(isFixed: boolean, allowsQ: boolean) {
    this.isFixed = isFixed;
    this.allowsQ = allowsQ;
  }

  read(input: Input, encoding: string | undefined): ProgramModel {
    const { notes } = this.builder;
    for (const line of lines(input, { encoding, onGuess: (note) => notes.add(note) })) {
      this.line++;
      this.blamed = this.line;
      if (this.line === CENSUS_LINE)
        takeCensus(lines(input, { encoding }), (record, section) => this.fieldsOf(record, section));
      try {
        this.readLine(line);
      } catch (error) {
        if (error instanceof InputError) refuse(`line ${this.blamed}: ${error.message}`);
        throw error;
      }
    }
    if (this.seen.size === 0) refuse("the file is empty");
    if (this.section !== "ENDATA") refuse(`line ${this.line}: the file ends before ENDATA`);
    if (this.hasMaxComment && !this.seen.has("OBJSENSE") && !this.seen.has("OBJSENS")) {
      this.builder.sense = "max";
      notes.add("Maximising, as the comment *SENSE:Maximize asks.");
    }
    return this.builder.finish();
  }

  private readLine(line: string): void {
    const text = line.trim();
    if (/^\*\s*SENSE:\s*MAX/i.test(line)) this.hasMaxComment = true;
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
    if (UNSUPPORTED.test(word)) refuse(`the section ${word} is not supported`);
    if (QUADRATIC.test(word) || word === "QCMATRIX") {
      this.enterQuadratic(word, line.slice(first.length, this.isFixed ? CARD_NUMBER : undefined));
      return true;
    }
    const isData = word !== "Q" && DATA.test(word);
    if (this.section === "ENDATA" && !isData) return true;
    const isSetting = SETTING.test(word) && !(isAmongData && /\s/.test(rest));
    const isBare = line.slice(first.length, CARD_NUMBER).trim() === "";
    if (!isSetting && !(isBare && (isData || word === "ENDATA"))) {
      if (isAmongData && isBare) refuse(`the section ${quoted(first)} is not known`);
      return false;
    }
    this.enter(word);
    if (isSetting && rest !== "") this.readSetting(rest);
    return true;
  }

  /** Some writers put Q after ENDATA, as a second file. */
  private enterQuadratic(word: string, rest: string): void {
    const { builder } = this;
    const row = rest.trim();
    const isOfObjective = word !== "QSECTION" || row === "" || row === builder.rows.objectiveName;
    if (word === "QCMATRIX" || !isOfObjective) {
      refuse(
        `the section ${word} is not supported: the row ${quoted(row)} would be quadratic, and only the objective may be`,
      );
    }
    if (!this.allowsQ) {
      refuse(`the section ${word} is not supported in a linear program: use grpda qp, or readQps`);
    }
    if (builder.quadratic) refuse(`${word} gives Q a second time`);
    builder.quadratic = new Quadratic(word);
    this.leave();
    this.seen.delete("ENDATA");
    this.section = "Q";
  }

  private leave(): void {
    const section = this.section as DataSection;
    for (const { fields, line } of this.builder.laterRecords(section)) {
      this.blamed = line;
      this.builder.addToSet(section, fields);
    }
    this.blamed = this.line;
  }

  private enter(section: string): void {
    const { objective, objectiveName } = this.builder.rows;
    if (this.section === "ENDATA") refuse(`${section} comes after ENDATA`);
    if (this.seen.has(section)) refuse(`there is a second ${section} section`);
    if (section === "OBJNAME" && this.seen.has("ROWS")) refuse("OBJNAME must come before ROWS");
    if (section === "ENDATA" && !this.seen.has("COLUMNS")) refuse("there is no COLUMNS section");
    if (this.section === "ROWS" && objectiveName !== undefined && objective === undefined) {
      refuse(`OBJNAME gives ${quoted(objectiveName)}, which is not an N row`);
    }
    this.leave();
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

  private readRecord(section: DataSection, line: string): void {
    this.builder.add(section, this.fieldsOf(line, section), this.line);
  }

  private fieldsOf(commented: string, section: DataSection): Fields {
    const line = commented.includes("$") ? commented.replace(/\s\$(\s.*)?$/, "") : commented;
    if (this.isFixed) return fixedFields(line);
    return freeFields(line, section, (name) => this.builder.columns.has(name));
  }
}
