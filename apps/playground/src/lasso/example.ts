import { seeded } from "../random.js";

const COLUMNS = "temperature,rain_mm,wind,daylight,weekend,season,humidity,moon,lottery,rentals";
const SEASONS = ["winter", "spring", "summer", "autumn"];

/** A made-up year of bicycle rentals, as CSV. Only the first five columns bear on them. */
export function exampleTable(): string {
  const { uniform, normal } = seeded(3);
  const rows = Array.from({ length: 365 }, (_, day) => {
    const sun = -Math.cos((2 * Math.PI * (day + 10)) / 365);
    const temperature = 11 + 8 * sun + 4 * normal();
    const rain = Math.max(0, 5 * normal());
    const wind = Math.abs(14 + 6 * normal());
    const daylight = 12 + 4 * sun;
    const isWeekend = day % 7 >= 5;
    const weather = 22 * temperature - 38 * rain - 7 * wind + 25 * daylight;
    const rentals = 700 + weather + (isWeekend ? 210 : 0) + 90 * normal();
    return [
      ...[temperature, rain, wind, daylight].map((value) => value.toFixed(1)),
      isWeekend ? "TRUE" : "FALSE",
      SEASONS[Math.floor((day + 31) / 91.25) % 4],
      Math.round(60 + 2 * rain + 8 * normal()),
      ((day % 29.5) / 29.5).toFixed(2),
      Math.ceil(49 * uniform()),
      Math.round(rentals),
    ];
  });
  return [COLUMNS, ...rows].join("\n");
}
