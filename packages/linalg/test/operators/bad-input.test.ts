import { expect, it } from "vitest";
import * as linalg from "../../src/index.js";

const { convolution, gradient, identity, radon, wavelet } = linalg;

const image = { width: 4, height: 4 };
it.each([
  [() => identity(0), "size is 0"],
  [() => linalg.diagonal([]), "entries is empty"],
  [() => linalg.diagonal([1, Number.NaN]), "entries[1] is NaN"],
  [() => linalg.scaled([[1]], Infinity), "factor is Infinity"],
  [() => linalg.sum([]), "terms must be an array of operators"],
  [() => linalg.sum([identity(2), [[1, 2]]]), "terms[0] is 2×2 and terms[1] is 1×2"],
  [() => linalg.product([identity(2), [[1, 2]]]), "factors[0] is 2×2 and factors[1] is 1×2"],
  [() => linalg.verticalStack([identity(2), identity(3)]), "same number of columns"],
  [() => linalg.horizontalStack([identity(2), [[1, 2]]]), "blocks[1] is 1×2"],
  [() => linalg.blockDiagonal([identity(2), [[Number.NaN]]]), "blocks[1][0][0] is NaN"],
  [() => linalg.kronecker(identity(2)), "factors must be an array"],
  [() => linalg.selection([0, 3], 3), "indices[1] is 3"],
  [() => linalg.selection([], 3), "indices is empty"],
  [() => linalg.mask([1, 0.5]), "keep[1] is 0.5"],
  [() => gradient([4, 4]), "grid must be { width, height, depth, channels }"],
  [() => gradient({ width: 4, heigth: 4 }), 'grid has "heigth"'],
  [() => gradient({ width: 4, depth: 4 }), "grid.height is undefined"],
  [() => gradient({ width: 4, channels: 1.5 }), "grid.channels is 1.5"],
  [() => gradient({ width: 1e6, height: 1e6 }), "the limit is"],
  [() => convolution(image, []), "kernel is empty"],
  [() => convolution(image, [[1, 2], [3]]), "kernel[1] has 1 entries"],
  [() => convolution(image, [1], { boundary: "wrap" }), 'boundary is "wrap"'],
  [
    () =>
      convolution(
        image,
        [
          [1, 2],
          [3, 4],
        ],
        { method: "separable" },
      ),
    "not a column times a row",
  ],
  [() => wavelet(image, { levels: 3 }), "levels is 3, but must be an integer from 0 to 2"],
  [() => wavelet(image, { family: "db9" }), 'family is "db9"'],
  [() => radon({ ...image, depth: 2 }), 'grid has "depth"'],
  [() => radon(image, { angles: [] }), "angles is empty"],
  [() => radon(image, { spacing: 0 }), "spacing is 0"],
  [() => radon(image, { rays: 3 }), 'Unknown option "rays"'],
])("refuses bad input, case %#", (call, message) => {
  expect(call).toThrow(linalg.InputError);
  expect(call).toThrow(message);
});
