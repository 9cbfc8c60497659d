/**
 * The linear part of an expression, as compressed rows. A column is an entry of x or, past the
 * end of x, an entry of the product of an operator that is kept whole.
 */
export interface Form {
  readonly rows: number;
  readonly starts: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export const entriesIn = (form: Form): number => form.starts[form.rows];

export const zeroForm = (rows: number): Form => ({
  rows,
  starts: new Array(rows + 1).fill(0),
  columns: [],
  values: [],
});

/** The columns from `start` on, each in a row of its own. */
export function identityForm(start: number, rows: number): Form {
  if (rows === 1) return { rows, starts: [0, 1], columns: [start], values: [1] };
  const [starts, columns] = [new Int32Array(rows + 1), new Int32Array(rows)];
  for (let i = 0; i < rows; i++) {
    starts[i + 1] = i + 1;
    columns[i] = start + i;
  }
  return { rows, starts, columns, values: new Float64Array(rows).fill(1) };
}

/** Whether each row has one entry, in a column before `end`. */
export function hasSingleEntries(form: Form, end: number): boolean {
  for (let i = 0; i < form.rows; i++) {
    if (form.starts[i + 1] !== i + 1 || form.columns[i] >= end || form.values[i] === 0)
      return false;
  }
  return true;
}

/** Whether it scales a run of consecutive columns before `end`. */
export function isDiagonal(form: Form, end: number): boolean {
  if (!hasSingleEntries(form, end)) return false;
  for (let i = 1; i < form.rows; i++) if (form.columns[i] !== form.columns[0] + i) return false;
  return true;
}

/** The value of all the entries, if they have one. */
export function commonValue(values: ArrayLike<number>): number | undefined {
  for (let k = 1; k < values.length; k++) if (values[k] !== values[0]) return undefined;
  return values[0];
}

export function stackForms(forms: readonly Form[]): Form {
  if (forms.length === 1) return forms[0];
  const rows = forms.reduce((sum, form) => sum + form.rows, 0);
  const count = forms.reduce((sum, form) => sum + entriesIn(form), 0);
  const [starts, columns, values] = [
    new Int32Array(rows + 1),
    new Int32Array(count),
    new Float64Array(count),
  ];
  let row = 0;
  for (const form of forms) {
    const offset = starts[row];
    columns.set(form.columns, offset);
    values.set(form.values, offset);
    for (let i = 1; i <= form.rows; i++) starts[++row] = offset + form.starts[i];
  }
  return { rows, starts, columns, values };
}

/** An ordinary array is quicker to make than a typed one, and smaller, up to about this length. */
const SHORT = 32;

function firstOf(list: Int32Array | Float64Array, count: number): ArrayLike<number> {
  if (count > SHORT) return list.slice(0, count);
  const copy = new Array<number>(count);
  for (let k = 0; k < count; k++) copy[k] = list[k];
  return copy;
}

/** Builds forms row by row, from multiples of the rows of others. Entries in one column add up. */
export class FormBuilder {
  /** For each column, where its latest entry is in `columns`. It may be left from an earlier row. */
  private places = new Int32Array(0);
  private starts = new Int32Array(0);
  private columns = new Int32Array(0);
  private values = new Float64Array(0);
  private rowStart = 0;
  private count = 0;

  reserve(columns: number): void {
    if (columns > this.places.length) this.places = new Int32Array(2 * columns);
  }

  addRow(form: Form, i: number, factor: number): void {
    if (factor === 0) return;
    const first = form.starts[i];
    const end = form.starts[i + 1];
    if (this.count + end - first > this.columns.length) this.grow(2 * (this.count + end - first));
    const { places, columns, values, rowStart } = this;
    let { count } = this;
    for (let k = first; k < end; k++) {
      const column = form.columns[k];
      const place = places[column];
      if (place >= rowStart && place < count && columns[place] === column) {
        values[place] += factor * form.values[k];
      } else {
        places[column] = count;
        columns[count] = column;
        values[count++] = factor * form.values[k];
      }
    }
    this.count = count;
  }

  /** The form whose row i is what `fill(i)` adds. */
  build(rows: number, fill: (i: number) => void): Form {
    if (rows >= this.starts.length) this.starts = new Int32Array(2 * rows);
    this.count = 0;
    for (let i = 0; i < rows; i++) {
      this.rowStart = this.count;
      fill(i);
      this.starts[i + 1] = this.count;
    }
    const { starts, columns, values, count } = this;
    return {
      rows,
      starts: firstOf(starts, rows + 1),
      columns: firstOf(columns, count),
      values: firstOf(values, count),
    };
  }

  private grow(capacity: number): void {
    const { columns, values } = this;
    this.columns = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
    this.columns.set(columns);
    this.values.set(values);
  }
}
