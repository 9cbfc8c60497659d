import { join } from "node:path";
import { inRepository } from "../frame/paths.js";

export interface TableCase {
  readonly name: string;
  readonly path: string;
  readonly target: string;
  /** What both sides are told beyond the target. */
  readonly ignore?: string[];
  readonly missingCode?: string;
  readonly exposure?: string;
  readonly hasHeader?: false;
  /** What pandas must be told, and the command finds out: how to read the file, and its dates. */
  readonly reading?: Record<string, string>;
  readonly dates?: Record<string, string>;
}

const BIKES = { target: "cnt", dates: { dteday: "%d-%m-%Y" } };
const HONEST = { ...BIKES, ignore: ["casual", "registered"] };
const AIR = {
  target: "C6H6(GT)",
  reading: { sep: ";", decimal: "," },
  dates: { Date: "%d/%m/%Y", Time: "%H.%M.%S" },
};

export function tableCases(dataFolder: string): TableCase[] {
  const published = (
    name: string,
    file: string,
    rest: Omit<TableCase, "name" | "path">,
  ): TableCase => ({
    name,
    path: join(dataFolder, "tables", file),
    ...rest,
  });
  return [
    published("Ames houses", "ames.csv.gz", { target: "SalePrice" }),
    published("Diamonds", "diamonds.csv.gz", { target: "price" }),
    published("Bike days", "bike-days.csv", BIKES),
    published("Bike days, without the leak", "bike-days.csv", HONEST),
    published("Bike hours, without the leak", "bike-hours.csv.gz", HONEST),
    published("Air quality", "air-quality-uci.csv.gz", AIR),
    published("Air quality, −200 as missing", "air-quality-uci.csv.gz", {
      ...AIR,
      missingCode: "-200",
    }),
    published("Energy", "energy.xlsx", { target: "Y1" }),
    published("Insurance", "insurance.csv", { target: "Claims" }),
    published("Insurance, with exposure", "insurance.csv", {
      target: "Claims",
      exposure: "Holders",
    }),
    published("New York air", "new-york-air.csv", { target: "Ozone" }),
    published("Life expectancy", "life-expectancy.csv", { target: "2014" }),
    published("Penguins' mass", "penguins.csv", { target: "body_mass_g" }),
    published("Penguins' species", "penguins.csv", { target: "species" }),
    published("Iris", "iris.csv", { target: "species" }),
    published("Telco churn", "telco.csv.gz", { target: "Churn" }),
    published("Adult", "adult.csv.gz", { target: "V15", hasHeader: false }),
    { name: "Generated houses", path: inRepository("examples", "houses.csv"), target: "price" },
    {
      name: "Generated customers",
      path: inRepository("examples", "customers.csv"),
      target: "left",
    },
  ];
}
