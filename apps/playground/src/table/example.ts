import { seeded } from "../random.js";

const COLUMNS = "date,temperature,rain_mm,wind,humidity,moon,lottery,rentals";

/** A made-up year of bicycle rentals, as CSV. Only the first four columns bear on them. */
export function exampleTable(): string {
  const { uniform, normal } = seeded(3);
  const rows = Array.from({ length: 365 }, (_, day) => {
    const sun = -Math.cos((2 * Math.PI * (day + 10)) / 365);
    const temperature = 11 + 8 * sun + 4 * normal();
    const rain = Math.max(0, 5 * normal());
    const wind = Math.abs(14 + 6 * normal());
    const isWeekend = day % 7 >= 5;
    const weather = 22 * temperature - 38 * rain - 7 * wind;
    const rentals = 900 + 0.6 * day + weather + (isWeekend ? 210 : 0) + 90 * normal();
    return [
      // The first of January 2024 was a Monday.
      new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10),
      temperature.toFixed(1),
      rain.toFixed(1),
      uniform() < 0.03 ? "" : wind.toFixed(1),
      Math.round(60 + 2 * rain + 8 * normal()),
      ((day % 29.5) / 29.5).toFixed(2),
      Math.ceil(49 * uniform()),
      Math.round(rentals),
    ];
  });
  return [COLUMNS, ...rows].join("\n");
}
