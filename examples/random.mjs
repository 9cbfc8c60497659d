// Park and Miller's generator, so that the files come out the same every time.
let state = 1618;
export function uniform() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}
export const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
