import { checkOptionNames } from "@grpda/linalg/internal";
import type { Input } from "../input/bytes.js";
import { quoted, refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import type { ProgramModel } from "../mps/model.js";
import { takeCensus } from "./census.js";
import { Draft } from "./draft.js";
import { ExpressionReader } from "./expression.js";
import { type Heading, peekHeading, type Section } from "./headings.js";
import { Scanner } from "./scanner.js";
import { readBoundStatement, readConstraint, takeLabel } from "./statements.js";
import { takeName } from "./words.js";

export interface LpOptions {
  /** The encoding of a file that has no byte-order mark. By default UTF-8, or else Windows-1252. */
  encoding?: string;
}

/** How CPLEX, GLPK, Gurobi and PuLP name the model, in a comment above it. */
const TITLE = /^(?:\*?\s*(?:Problem(?: name)?:|Model)\s*(\S+)(?:\s*\*\\)?|\* (\S+) \*\\)\s*$/;
/** GLPK has no other place for the objective's constant. */
const CONSTANT = /^\* constant term = (\S+) \*\\/;
/** A file that goes on beyond so many characters is counted before more of it is kept. */
const CENSUS_LENGTH = 2 ** 24;

/**
 * Reads a linear or quadratic program in the CPLEX LP format, as people write it and as PuLP,
 * GLPK, HiGHS and Gurobi save it. The result has a `Q` only if the objective is quadratic.
 *
 * @example
 * const { objective, byName } = linearProgram(readLp("Maximize\n 3 x + y\nSubject To\n x + y <= 4\nEnd"));
 */
export function readLp(input: Input, options: LpOptions = {}): ProgramModel {
  checkOptionNames(options, ["encoding"]);
  return readStatements(input, options.encoding, true);
}

export function readStatements(
  input: Input,
  encoding: string | undefined,
  allowsQ: boolean,
): ProgramModel {
  const draft = new Draft(allowsQ);
  const text = lines(input, { encoding, onGuess: (note) => draft.notes.add(note) });
  function* counted(): Generator<string> {
    let length = 0;
    for (const line of text) {
      const wasShort = length < CENSUS_LENGTH;
      length += line.length + 1;
      if (wasShort && length >= CENSUS_LENGTH) takeCensus(lines(input, { encoding }));
      yield line;
    }
  }
  try {
    return new Reader(counted(), draft).read();
  } finally {
    text.return(undefined);
  }
}

class Reader {
  private section: Section | undefined;
  private commentedConstant = 0;
  private readonly draft: Draft;
  private readonly scanner: Scanner;
  private readonly expressions: ExpressionReader;

  constructor(text: Iterator<string>, draft: Draft) {
    this.draft = draft;
    this.scanner = new Scanner(text, (comment) => this.readComment(comment));
    this.expressions = new ExpressionReader(this.scanner, draft, () => !!this.heading());
  }

  read(): ProgramModel {
    const { scanner, draft } = this;
    this.readObjective();
    while (this.section !== "end") {
      const heading = this.heading();
      if (heading) this.enter(heading);
      else this.readStatement();
    }
    if (!scanner.isAtEnd) scanner.fail(`${scanner.found()} comes after End`);
    if (this.commentedConstant) {
      draft.objective.constant += this.commentedConstant;
      draft.notes.add(
        `The objective has the constant ${this.commentedConstant}, as a comment says.`,
      );
    }
    return draft.finish();
  }

  private heading(): Heading | undefined {
    return peekHeading(this.scanner, this.section, (name) => this.draft.has(name));
  }

  private readComment(comment: string): void {
    const title = this.section === undefined && TITLE.exec(comment);
    if (title) this.draft.name ||= title[1] ?? title[2];
    const constant = Number(CONSTANT.exec(comment)?.[1]);
    if (Number.isFinite(constant)) this.commentedConstant = constant;
  }

  private readObjective(): void {
    const { scanner, draft } = this;
    if (scanner.isAtEnd) refuse("the file is empty");
    const heading = this.heading();
    if (heading?.section !== "min" && heading?.section !== "max") {
      refuse(
        `line ${scanner.line}: an LP file starts with Minimize or Maximize, not ${scanner.found()}`,
      );
    }
    draft.sense = heading.section;
    this.pass(heading);
    if (scanner.peek(/multi-objectives/iy)) scanner.fail("several objectives are not supported");
    if (!this.heading()) takeLabel(scanner);
    draft.objective = this.expressions.read("objective");
  }

  private enter(heading: Heading): void {
    const { scanner } = this;
    const { section, text } = heading;
    if (section === "min" || section === "max") scanner.fail("there is a second objective");
    if (section === "unsupported") scanner.fail(`the section ${quoted(text)} is not supported`);
    if (text === "") this.draft.notes.add("The file has no End. Check that it is whole.");
    this.pass(heading);
  }

  private pass({ section, text }: Heading): void {
    const { scanner } = this;
    this.section = section;
    scanner.skip(text.length);
    if (!scanner.startsLine) scanner.take(/:/y);
  }

  private readStatement(): void {
    const { scanner, draft, section } = this;
    if (section === "constraints" || section === "lazy")
      readConstraint(scanner, this.expressions, draft);
    else if (section === "bounds") readBoundStatement(scanner, draft);
    else if (section === "general" || section === "binary") {
      const name = takeName(scanner);
      // A list that is written by hand may have commas.
      draft.makeInteger(draft.has(name) ? name : name.replace(/,$/, ""), section);
    } else if (section === "semi") {
      scanner.fail(`${scanner.found()} is semi-continuous, which is not supported`);
    } else {
      scanner.fail(
        `expected a sign, or a line that starts with Subject To, but found ${scanner.found()}`,
      );
    }
  }
}
