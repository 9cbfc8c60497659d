// Golden-ratio iterations for total variation, in place.
import { Plan } from "./band";
import { ascendColourRow, ascendGreyRow, ascendRow } from "./band-ascend";
import { blurChannel } from "./band-blur";
import { descendRow, descendStretchedRow } from "./band-descend";

class Step {
  sigma: f64;
  share: f64;
  tau: f64;
}

/** Each iteration follows just behind the one before, so the rows are still in the cache. */
function sweep<T>(plan: Plan, steps: usize, count: usize): void {
  const rows = plan.height * plan.depth;
  const lag: usize = plan.depth > 1 ? plan.height : 1;
  const isPlain = plan.isSquare && plan.isIsotropic;
  for (let channel: usize = 0; plan.signal && channel < plan.channels; channel++) {
    blurChannel<T>(plan, channel, changetype<Step>(steps).sigma);
  }
  for (let front: usize = 0; front < rows + (count - 1) * lag; front++) {
    for (let k: usize = 0; k < count; k++) {
      const row = front - k * lag;
      const step = changetype<Step>(steps + k * offsetof<Step>());
      if (row >= rows) continue;
      if (isPlain && plan.channels === 3) ascendColourRow<T>(plan, row, step.sigma);
      else if (isPlain && plan.channels === 1) ascendGreyRow<T>(plan, row, step.sigma);
      else ascendRow<T>(plan, row, step.sigma);
      if (plan.isStretched) descendStretchedRow<T>(plan, row, step.share, step.tau);
      else descendRow<T>(plan, row, step.share, step.tau);
    }
  }
}

export function sweepBand(at: usize, steps: usize, count: usize): void {
  const plan = changetype<Plan>(at);
  if (plan.isSingle) sweep<f32>(plan, steps, count);
  else sweep<f64>(plan, steps, count);
}
