const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** How a TIFF or .npy file stores a sample. */
export type SampleType =
  "uint8" | "uint16" | "uint32" | "int8" | "int16" | "int32" | "float32" | "float64";

/** Unsigned, signed or floating-point, by NumPy's letters. */
export type Kind = "u" | "i" | "f";

export const SAMPLE_TYPES = Object.keys(ARRAYS);
export const kindOf = (type: SampleType): Kind => type[0] as Kind;
export const sizeOf = (type: SampleType): number => ARRAYS[type].BYTES_PER_ELEMENT;

/** The stored value that becomes 1. */
export const whiteFor = (kind: Kind, bits: number): number =>
  kind === "u" && bits <= 16 ? 2 ** bits - 1 : 1;

/** The narrowest type that holds such samples, and the nearest depth of a PNG. */
export function storageFor(kind: Kind, bits: number): { sampleType: SampleType; bitDepth: 8 | 16 } {
  const width = bits <= 8 ? 8 : bits <= 16 ? 16 : 32;
  const whole = `${kind === "u" ? "uint" : "int"}${width}` as const;
  const sampleType = bits > 32 ? "float64" : kind === "f" ? "float32" : whole;
  return { sampleType, bitDepth: bits <= 8 ? 8 : 16 };
}

/** The samples as little-endian bytes. Whole numbers are rounded, and clipped to their type. */
export function packSamples(
  { data, white }: { readonly data: ArrayLike<number>; readonly white: number },
  type: SampleType,
): Uint8Array {
  const [kind, bits] = [kindOf(type), 8 * sizeOf(type)];
  const scale = whiteFor(kind, bits);
  const low = kind === "i" ? -(2 ** (bits - 1)) : 0;
  const high = low + 2 ** bits - 1;
  const samples = new ARRAYS[type](data.length);
  for (let i = 0; i < data.length; i++) {
    const value = scale * (data[i] / white);
    samples[i] = kind === "f" ? value : Math.floor(Math.min(Math.max(value, low), high) + 0.5);
  }
  return new Uint8Array(samples.buffer);
}
