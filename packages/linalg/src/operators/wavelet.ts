import { checkChoice, checkNumber, checkOptionNames } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";
import { copyStrided } from "../vectors.js";
import { type Axis, readGrid, type VolumeGrid } from "./grid.js";

export interface WaveletOptions {
  /** Daubechies' wavelet with 1 (`"haar"`, the default), 2, 3 or 4 vanishing moments. */
  readonly family?: "haar" | "db2" | "db3" | "db4";
  /** How many times to split. By default, until one pixel of approximation is left. */
  readonly levels?: number;
}

const LOW_PASS = {
  haar: [Math.SQRT1_2, Math.SQRT1_2],
  db2: [0.48296291314453416, 0.8365163037378079, 0.2241438680420134, -0.12940952255126037],
  db3: [
    0.33267055295008263, 0.8068915093110925, 0.45987750211849154, -0.13501102001025458,
    -0.08544127388202666, 0.03522629188570953,
  ],
  db4: [
    0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854,
    -0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032,
  ],
};

/** One level along one axis: the lines to split, and the two axes that they lie side by side on. */
type Split = readonly [along: Axis, ...beside: Axis[]];

/**
 * An orthogonal wavelet transform of each channel, with periodic edges. Its adjoint is its inverse.
 *
 * Each level splits the approximation along every axis, and leaves the new approximation in the
 * first half and the details in the second. Of an odd length, the last sample joins the
 * approximation as it is, so every size works.
 */
export function wavelet(grid: VolumeGrid, options: WaveletOptions = {}): LinearOperator {
  const { axes, channels, samples } = readGrid(grid, 3);
  checkOptionNames(options, ["family", "levels"]);
  const longest = Math.max(...axes.map(({ length }) => length));
  const most = Math.ceil(Math.log2(longest));
  const { family = "haar", levels = most } = options;
  checkChoice(family, "family", Object.keys(LOW_PASS));
  const range = `an integer from 0 to ${most}`;
  checkNumber(levels, "levels", range, (n) => Number.isInteger(n) && n >= 0 && n <= most);
  const { line, analyze, synthesize } = filterBank(LOW_PASS[family], longest);

  const splits: Split[] = [];
  // A signal or an image lacks some of the axes that a split has beside its own.
  const point = { length: 1, stride: 0 };
  for (let level = 0; level < levels; level++) {
    const box = axes.map(({ length, stride }) => ({
      length: Math.ceil(length / 2 ** level),
      stride,
    }));
    for (const along of box.filter(({ length }) => length > 1)) {
      splits.push([along, ...box.filter((axis) => axis !== along), point, point]);
    }
  }

  function eachLine(data: Float64Array, split: Split, transform: (n: number) => void): void {
    const { length, stride } = split[0];
    for (let i = 0; i < split[2].length; i++) {
      for (let j = 0; j < split[1].length; j++) {
        for (let channel = 0; channel < channels; channel++) {
          const start = i * split[2].stride + j * split[1].stride + channel;
          copyStrided(data, start, stride, line, 0, 1, length);
          transform(length);
          copyStrided(line, 0, 1, data, start, stride, length);
        }
      }
    }
  }

  return {
    rows: samples,
    columns: samples,
    apply(x, out): void {
      out.set(x);
      for (let k = 0; k < splits.length; k++) eachLine(out, splits[k], analyze);
    },
    applyAdjoint(y, out): void {
      out.set(y);
      for (let k = splits.length - 1; k >= 0; k--) eachLine(out, splits[k], synthesize);
    },
    normBound: 1,
  };
}

/** One level on the first n entries of `line`, and its inverse. */
interface FilterBank {
  readonly line: Float64Array;
  analyze(n: number): void;
  synthesize(n: number): void;
}

function filterBank(lowPass: readonly number[], longest: number): FilterBank {
  const low = Float64Array.from(lowPass);
  const high = low.toReversed().map((weight, t) => (t % 2 ? -weight : weight));
  const line = new Float64Array(longest);
  const wrapped = new Float64Array(longest + low.length);
  return {
    line,
    analyze(n): void {
      const pairs = n >> 1;
      const period = 2 * pairs;
      for (let i = 0; i < period; i++) wrapped[i] = line[i];
      for (let t = 0; t < low.length; t++) wrapped[period + t] = wrapped[t];
      if (n > period) line[pairs] = line[period];
      for (let k = 0; k < pairs; k++) {
        let approximation = 0;
        let detail = 0;
        for (let t = 0; t < low.length; t++) {
          approximation += low[t] * wrapped[2 * k + t];
          detail += high[t] * wrapped[2 * k + t];
        }
        line[k] = approximation;
        line[n - pairs + k] = detail;
      }
    },
    synthesize(n): void {
      const pairs = n >> 1;
      const period = 2 * pairs;
      wrapped.fill(0, 0, period + low.length);
      for (let k = 0; k < pairs; k++) {
        const approximation = line[k];
        const detail = line[n - pairs + k];
        for (let t = 0; t < low.length; t++) {
          wrapped[2 * k + t] += low[t] * approximation + high[t] * detail;
        }
      }
      if (n > period) line[period] = line[pairs];
      for (let t = low.length - 1; t >= 0; t--) wrapped[t] += wrapped[period + t];
      for (let i = 0; i < period; i++) line[i] = wrapped[i];
    },
  };
}
