import { sum } from "d3-array";
import { Activity } from "../page/activity.js";
import { Chart, seriesColour } from "../page/chart.js";
import { type Content, chosen, find, showReading } from "../page/dom.js";
import { formatCount, formatNumber } from "../page/format.js";
import { fillTable, legendEntry } from "../page/table.js";
import { describeWork, STATUS_WORDS, type Verdict } from "../page/verdict.js";
import { COURSES, type CourseName, FINISH } from "./courses.js";
import type { Lane, Measure, Sample } from "./job.js";

const MEASURES: Record<Measure, string> = {
  iterations: "Iterations",
  products: "Products with K and Kᵀ",
  seconds: "Seconds",
};
const GOAL = `a duality gap of ${formatNumber(FINISH)}`;

const latest = ({ samples }: Lane): Sample => samples[samples.length - 1];

function standing(lane: Lane, rank: number): Content[] {
  const { iterations, products, seconds, gap } = latest(lane);
  return [
    legendEntry(lane.name, seriesColour(rank)),
    formatNumber(gap, 2),
    formatCount(iterations),
    formatCount(products),
    seconds.toFixed(2),
    lane.status ? STATUS_WORDS[lane.status] : "unfinished",
  ];
}

function verdictOnRace(lanes: Lane[]): Verdict {
  const finishers = lanes.filter(({ status }) => status === "optimal").length;
  const total = (measure: Measure): number => sum(lanes, (lane) => latest(lane)[measure]);
  const { backend } = lanes[0];
  const isPolished = lanes.some(({ solvedBy }) => solvedBy === "polishing");
  const credit = isPolished ? " The default ended by polishing, not by iteration." : "";
  return {
    isCertified: finishers > 0,
    headline: `${finishers} of ${lanes.length} methods reached ${GOAL}`,
    detail:
      describeWork({ iterations: total("iterations"), seconds: total("seconds"), backend }) +
      credit,
  };
}

export function openRacePanel(panel: HTMLElement): void {
  const courses = find<HTMLSelectElement>(panel, "[name=course]");
  const slider = find<HTMLInputElement>(panel, "#beta");
  const chart = new Chart(find(panel, ".chart"));
  const activity = new Activity(panel, solve);
  const course = (): CourseName => courses.value as CourseName;
  const beta = (): number => 10 ** slider.valueAsNumber;
  const showBeta = (): void => showReading(slider, formatNumber(beta(), 3));
  let shown: Lane[] = [];

  function show(lanes: Lane[]): undefined {
    shown = lanes;
    const measure = chosen(panel, "measure") as Measure;
    chart.draw({
      description: `The duality gap of each method against ${measure}`,
      x: { label: MEASURES[measure] },
      y: { label: "Duality gap", isLogarithmic: true },
      lines: lanes.map(({ samples }, rank) => ({
        x: samples.map((sample) => sample[measure]),
        y: samples.map(({ gap }) => gap),
        colour: seriesColour(rank),
        width: 2,
      })),
    });
    const table = find(panel, "table");
    table.dataset.measure = measure;
    fillTable(table, {
      header: ["Method", "Gap", "Iterations", "Products", "Seconds", "Status"],
      rows: lanes.map(standing),
    });
  }

  function solve(): void {
    const request = { course: course(), beta: beta() };
    activity.run("race", request, {
      headline: `Racing to ${GOAL}…`,
      onUpdate: show,
      onResult(lanes) {
        show(lanes);
        return verdictOnRace(lanes);
      },
    });
  }

  function takeCourse(): void {
    slider.value = String(Math.log10(COURSES[course()].beta));
    showBeta();
    solve();
  }

  courses.append(...Object.entries(COURSES).map(([name, { label }]) => new Option(label, name)));
  courses.onchange = takeCourse;
  slider.oninput = (): void => {
    showBeta();
    activity.solveSoon();
  };
  find(panel, ".switch").onchange = (): void => show(shown);
  takeCourse();
}
