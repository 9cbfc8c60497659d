import { inRepository } from "../frame/paths.js";

export interface Case {
  readonly group: string;
  readonly input: string;
  readonly truth: string;
  readonly flags?: string[];
  /** What scikit-image made of the input. */
  readonly rival?: string;
}

const example = (name: string): string => inRepository("examples", name);

/** For a machine without scikit-image: the picture of `examples/` that was damaged as this part's are. */
export function exampleCases(part: string): Case[] {
  const [cat, camera] = [example("cat.png"), example("camera.png")];
  const phantom = inRepository("docs", "pictures", "phantom.png");
  const others: Record<string, [input: string, truth: string, ...flags: string[]]> = {
    deblur: ["blurred.png", camera, "--sigma", "1.5"],
    inpaint: ["scratched.png", cat, "--mask", example("scratches.png")],
    reconstruct: ["sinogram.npy", phantom, "--size", "128"],
  };
  const [input, truth, ...flags] = others[part] ?? ["noisy.png", cat];
  return [{ group: `examples/${input}`, input: example(input), truth, flags }];
}
