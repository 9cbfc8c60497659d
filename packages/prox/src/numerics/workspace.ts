/** Scratch space: a vector of the length asked for, which is allocated once and then reused. */
export function workspace(): (length: number) => Float64Array {
  let store = new Float64Array(0);
  let view = store;
  return (length) => {
    if (length > store.length) store = new Float64Array(length);
    if (length !== view.length) view = store.subarray(0, length);
    return view;
  };
}
