// Writes the made-up data sets of this folder: node examples/generate.mjs
import { writeFileSync } from "node:fs";
import { normal, uniform } from "./random.mjs";

const integer = (low, high) => low + Math.floor(uniform() * (high - low + 1));
const pick = (choices) => choices[integer(0, choices.length - 1)];

function writeTable(name, rows) {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)];
  writeFileSync(new URL(name, import.meta.url), `${lines.join("\n")}\n`);
}

const PREMIUMS = { Harbour: 45_000, Hillside: 0, Mill: -25_000, Station: 0 };

function house() {
  const area = Math.round(950 * Math.exp(0.3 * normal())) / 10;
  return {
    area,
    rooms: Math.max(1, Math.round(area / 28 + 0.7 * normal())),
    age: integer(0, 90),
    km_to_centre: integer(3, 150) / 10,
    district: pick(Object.keys(PREMIUMS)),
    garden: pick(["TRUE", "FALSE"]),
    floor: integer(0, 6),
    street_number: integer(1, 180),
    listing_photos: integer(4, 30),
  };
}

/** Rooms, floor, street number and photos have no effect. */
function priced(features) {
  const { area, age, km_to_centre, district, garden } = features;
  const extras = PREMIUMS[district] + (garden === "TRUE" ? 20_000 : 0);
  const price = 120_000 + 2400 * area - 600 * age - 5000 * km_to_centre + extras;
  return { ...features, price: 100 * Math.round((price + 18_000 * normal()) / 100) };
}

function customer() {
  const [months, complaints] = [integer(1, 72), integer(0, 4)];
  const plan = pick(["monthly", "monthly", "yearly"]);
  const score = 0.4 - 0.06 * months + 0.9 * complaints - (plan === "yearly" ? 2 : 0);
  const left = uniform() < 1 / (1 + Math.exp(-score)) ? "yes" : "no";
  return { months, complaints, plan, age: integer(18, 80), logins: integer(0, 40), left };
}

writeTable("houses.csv", Array.from({ length: 200 }, house).map(priced));
writeTable("new-houses.csv", Array.from({ length: 5 }, house));
writeTable("customers.csv", Array.from({ length: 300 }, customer));
