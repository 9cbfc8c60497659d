/** The places of the `count` least values, in order of place. Infinity is never among them. */
export function placesOfLeast(values: Float64Array, count: number): number[] {
  // Candidates gather until there are twice enough; the better half then sets a tighter bar.
  let places: number[] = [];
  let bar = Infinity;
  for (let j = 0; j < values.length; j++) {
    if (!(values[j] < bar)) continue;
    if (places.push(j) < 2 * count) continue;
    [places, bar] = cut(places, values, count);
  }
  return places.length > count ? cut(places, values, count)[0] : places;
}

/** The best `count` of the places, and the value of the last of them. Ties go to the earlier. */
function cut(places: readonly number[], values: Float64Array, count: number): [number[], number] {
  const sorted = new Float64Array(places.length);
  for (let k = 0; k < places.length; k++) sorted[k] = values[places[k]];
  const bar = sorted.sort()[count - 1];
  let ties = count - sorted.indexOf(bar);
  return [places.filter((j) => values[j] < bar || (values[j] === bar && ties-- > 0)), bar];
}
