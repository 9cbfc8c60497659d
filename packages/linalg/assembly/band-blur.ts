// The term ½‖Ax − b‖² of a blur A. As in `convolution`, a channel is padded into one long signal and filtered in place.
import { dataAt, held, INSIDE, isOwn, lineOf, MASKS, MEASURED, Plan, PULL, rowAt, X } from "./band";
import { correlateOf } from "./correlate";
import { addProductOf, sumLanesOf } from "./lanes";

/** Where a row's results start in a filtered signal. */
function lineAt(plan: Plan, row: usize): usize {
  return (row / plan.height) * plan.perSlice + (row % plan.height) * plan.perLine;
}

/** The passes of the product come first in the table, and then those of its adjoint. */
function filter<T>(plan: Plan, signal: usize, firstPass: usize): void {
  for (let k = firstPass; k < firstPass + plan.passCount; k++) {
    const pass = plan.passes + 4 * k;
    correlateOf<T>(signal, signal + plan.filtered, load<u32>(pass), load<u32>(pass, 4));
  }
}

function blurX<T>(plan: Plan, channel: usize): void {
  const perRecord = plan.perRecord;
  const signal = plan.signal;
  for (let row: usize = 0; row < plan.height * plan.depth; row++) {
    let from = rowAt(plan, row) + channel * plan.perChannel;
    for (
      let to = signal + plan.corner + lineAt(plan, row), end = to + lineOf(plan);
      to < end;
      to += 16
    ) {
      v128.store(to, v128.load(from, X));
      from += perRecord;
    }
  }
  for (let pair = plan.padding, end = plan.endPadding; pair < end; pair += 8) {
    store<T>(signal + load<u32>(pair), load<T>(signal + load<u32>(pair, 4)));
  }
  filter<T>(plan, signal, 0);
}

/**
 * ρ ← the prox at ρ + σ·gain²·(Ax − b), and PULL ← pull·brightening·b − Aᵀρ.
 * A step of no length also adds the term's share of the objective and of the gap.
 */
export function blurChannel<T>(plan: Plan, channel: usize, sigma: f64): void {
  const rows = plan.height * plan.depth;
  const line = lineOf(plan);
  const echo = plan.echo;
  const share = held<T>(plan, 1 - 1 / (1 + sigma * plan.gain * plan.gain));
  blurX<T>(plan, channel);
  memory.fill(echo, 0, plan.filtered + plan.span);
  for (let row: usize = 0; row < rows; row++) {
    let blurred = plan.signal + lineAt(plan, row);
    let to = echo + plan.span + lineAt(plan, row);
    let mask = plan.masks;
    let squares = f64x2.splat(0);
    let gaps = squares;
    for (let data = dataAt(plan, row, channel), end = data + line; data < end; data += 16) {
      const misfit = v128.sub<T>(v128.load(blurred), v128.load(data));
      const old = v128.load(data + line);
      const apart = v128.sub<T>(misfit, old);
      const rho = v128.and(addProductOf<T>(old, share, apart), v128.load(mask, INSIDE));
      v128.store(data + line, rho);
      v128.store(to, rho);
      if (sigma === 0) {
        const counts = v128.load(mask, MEASURED);
        squares = v128.add<T>(squares, v128.and(counts, v128.mul<T>(misfit, misfit)));
        gaps = v128.add<T>(gaps, v128.and(counts, v128.mul<T>(apart, apart)));
      }
      blurred += 16;
      to += 16;
      mask += MASKS;
    }
    if (!isOwn(plan, row)) continue;
    plan.objective += sumLanesOf<T>(squares) / 2;
    plan.gap += sumLanesOf<T>(gaps) / 2;
  }
  filter<T>(plan, echo, plan.passCount);
  for (let pair = plan.padding, end = plan.endPadding; pair < end; pair += 8) {
    const source = echo + load<u32>(pair, 4);
    store<T>(source, load<T>(source) + load<T>(echo + load<u32>(pair)));
  }
  const pull = held<T>(plan, plan.pull * plan.brightening);
  const perRecord = plan.perRecord;
  for (let row: usize = 0; row < rows; row++) {
    let from = echo + plan.corner + lineAt(plan, row);
    let to = rowAt(plan, row) + channel * plan.perChannel;
    for (let data = dataAt(plan, row, channel), end = data + line; data < end; data += 16) {
      v128.store(to, v128.sub<T>(v128.mul<T>(pull, v128.load(data)), v128.load(from)), PULL);
      from += 16;
      to += perRecord;
    }
  }
}
