/** Fields that tell how an answer was reached or worded. They must stay, but their values may change. */
const MAY_CHANGE = new Set(
  `iterations extraTrials restarts products seconds method backend certificate
   gap error threshold primalResidual dualResidual dualScale notes`.split(/\s+/),
);

const kindOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/**
 * Where today's JSON breaks the promise of a release's. New fields are allowed. Numbers must agree
 * to `tolerance`, relative to at least 1. Without a tolerance only kinds and statuses are compared.
 */
export function breaksOf(then, now, tolerance, path = "") {
  if (then === null) return now === undefined ? [`${path} is gone`] : [];
  if (now === undefined) return [`${path} is gone`];
  if (kindOf(then) !== kindOf(now)) return [`${path} is no longer of the kind ${kindOf(then)}`];
  const isExact = tolerance !== undefined;
  if (Array.isArray(then)) {
    if (isExact && then.length !== now.length) return [`${path} has another length`];
    return then
      .slice(0, now.length)
      .flatMap((item, k) => breaksOf(item, now[k], tolerance, `${path}[${k}]`));
  }
  if (typeof then === "object") {
    return Object.keys(then).flatMap((key) =>
      breaksOf(then[key], now[key], MAY_CHANGE.has(key) ? undefined : tolerance, `${path}.${key}`),
    );
  }
  if (then === now || !(isExact || path.endsWith(".status"))) return [];
  const isClose =
    typeof then === "number" && Math.abs(now - then) <= tolerance * Math.max(1, Math.abs(then));
  return isClose ? [] : [`${path} was ${then}, and is ${now}`];
}

/** The columns of a CSV text without quotes, by name, so that `breaksOf` allows new ones. */
export function columnsOf(csv) {
  const [names, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const cellOf = (text) => (Number.isNaN(Number(text)) ? text : Number(text));
  return Object.fromEntries(names.map((name, j) => [name, rows.map((row) => cellOf(row[j]))]));
}
