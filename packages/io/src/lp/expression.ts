import { type Draft, Expression } from "./draft.js";
import type { Scanner } from "./scanner.js";
import { INFINITY, LABEL, NUMBER, SIGN, takeName, takeNumber, takeSigns, WORD } from "./words.js";

/** What follows a comparison ends with its line, since the next constraint may start with a sign. */
type Place = "objective" | "left" | "right";

const NOT_LINEAR = "a constraint must be linear: only the objective may be quadratic";
const TIMES = /\*/y;
const SIGNED_NUMBER = /[+-][\d.]/y;

/** Reads sums of terms such as `3 x`, `5`, and `[ x^2 + 4 x * y ] / 2`. */
export class ExpressionReader {
  private isInBracket = false;
  private readonly scanner: Scanner;
  private readonly draft: Draft;
  private readonly isAtHeading: () => boolean;

  constructor(scanner: Scanner, draft: Draft, isAtHeading: () => boolean) {
    this.scanner = scanner;
    this.draft = draft;
    this.isAtHeading = isAtHeading;
  }

  /** Reads for as long as terms are joined by signs. The sum may be empty. */
  read(place: Place): Expression {
    const { scanner } = this;
    const sum = new Expression();
    if (place !== "right" && (this.isAtHeading() || scanner.peek(/[<>=]/y))) return sum;
    do this.addTerm(sum, place);
    while (scanner.peek(SIGN) && !(place === "right" && scanner.startsLine));
    return sum;
  }

  private addTerm(sum: Expression, place: Place): void {
    const { scanner } = this;
    // HiGHS writes every coefficient with its sign, and keeps names that start with a digit.
    const allowsDigits = place !== "right" && scanner.peek(SIGNED_NUMBER) !== undefined;
    const sign = takeSigns(scanner) || 1;
    if (this.isAtStatement()) scanner.expected(place === "right" ? "a number" : "a term");
    if (place !== "objective" && scanner.take(INFINITY)) {
      sum.constant += sign * Infinity;
      return;
    }
    const number = takeNumber(scanner);
    const factor = sign * (number ?? 1);
    const isProduct = number !== undefined && scanner.take(TIMES) !== undefined;
    const isOver = (place === "right" && scanner.startsLine) || this.isAtStatement();
    const hasName = scanner.peek(WORD) && (allowsDigits || !scanner.peek(NUMBER));
    if (!isOver && scanner.take(/\[/y)) this.addBracket(sum, factor, place);
    else if (!isOver && hasName) this.addMonomial(sum, factor, place);
    else if (number === undefined || isProduct)
      scanner.expected(isProduct ? "a variable" : "a term");
    else sum.constant += factor;
  }

  private isAtStatement(): boolean {
    const { scanner } = this;
    return this.isAtHeading() || (!scanner.isTouching && scanner.peek(LABEL) !== undefined);
  }

  private addMonomial(sum: Expression, factor: number, place: Place): void {
    const { scanner, draft } = this;
    const first = draft.use(takeName(scanner));
    const operator = scanner.take(/[*^]/y);
    if (!operator) {
      sum.addTerm(first, factor);
      return;
    }
    if (operator === "*" && scanner.peek(NUMBER) && !this.isInBracket) {
      scanner.fail("a coefficient comes before its variable, as in 3 x");
    }
    if (place !== "objective") scanner.fail(NOT_LINEAR, scanner.lastLine);
    if (!draft.allowsQ) scanner.fail("the objective is quadratic: use grpda qp", scanner.lastLine);
    if (operator === "^" && scanner.take(NUMBER) !== "2") {
      scanner.fail("the only power that is supported is ^2", scanner.lastLine);
    }
    const second = operator === "^" ? first : draft.use(takeName(scanner));
    sum.addProduct(first, second, factor);
  }

  private addBracket(sum: Expression, factor: number, place: Place): void {
    const { scanner } = this;
    if (place !== "objective") scanner.fail(NOT_LINEAR, scanner.lastLine);
    if (this.isInBracket) scanner.fail("brackets cannot be nested", scanner.lastLine);
    this.isInBracket = true;
    const inner = scanner.peek(/]/y) ? new Expression() : this.read(place);
    this.isInBracket = false;
    if (!scanner.take(/]/y)) scanner.expected("the ] that closes the bracket");
    const divisor = scanner.take(/\//y) ? takeNumber(scanner) || scanner.expected("a divisor") : 1;
    sum.add(inner, factor / divisor);
  }
}
