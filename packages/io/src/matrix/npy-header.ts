import { byteChunks, concatenate, type Input, startsWith, viewOf } from "../input/bytes.js";
import { quoted, refuse } from "../input/refuse.js";
import { checkLimit } from "../limits.js";

type Read = (view: DataView, at: number, isLittleEndian: boolean) => number;

export interface NpyHeader {
  shape: number[];
  /** A letter for the kind and a digit for the bytes, such as "f8". */
  type: string;
  isByColumns: boolean;
  isLittleEndian: boolean;
  read: Read;
  /** In bytes: one number, and all that precedes the numbers. */
  size: number;
  offset: number;
}

export const NPY_SIGNATURE = "\x93NUMPY";
/** NumPy itself refuses a header above 10,000 bytes. */
const LONGEST_HEADER = 2 ** 16;

/** IEEE binary16: a sign, 5 bits of exponent and 10 of fraction. */
function halfPrecision(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return Number.NaN;
  const size = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits >> 15 ? -size : size;
}

export const NUMBER_READERS: Record<string, Read | undefined> = {
  f8: (view, at, order) => view.getFloat64(at, order),
  f4: (view, at, order) => view.getFloat32(at, order),
  f2: (view, at, order) => halfPrecision(view.getUint16(at, order)),
  i8: (view, at, order) => Number(view.getBigInt64(at, order)),
  i4: (view, at, order) => view.getInt32(at, order),
  i2: (view, at, order) => view.getInt16(at, order),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, order) => Number(view.getBigUint64(at, order)),
  u4: (view, at, order) => view.getUint32(at, order),
  u2: (view, at, order) => view.getUint16(at, order),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => Math.min(1, view.getUint8(at)),
};

/** The header is a Python literal: {'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }. */
function parseDictionary(text: string, offset: number): NpyHeader {
  const entry = (key: string, value: string): string =>
    new RegExp(`['"]${key}['"] *: *(${value})`).exec(text)?.[1] ??
    refuse(`the header has no valid ${key}`);
  const descr = entry("descr", `\\[|'[^']*'|"[^"]*"`).replace(/['"]/g, "");
  const [, order, type = ""] = /^([<>|=]?)([a-z]\d)$/.exec(descr) ?? [];
  const kind = descr === "[" ? "records" : `items of type ${quoted(descr)}`;
  const read =
    NUMBER_READERS[type] ?? refuse(`the array holds ${kind}; save it with astype(float)`);
  const shape = entry("shape", "\\([\\dL, ]*\\)").match(/\d+/g) ?? [];
  const isByColumns = entry("fortran_order", "True|False") === "True";
  return {
    shape: shape.map(Number),
    type,
    isByColumns,
    isLittleEndian: order !== ">",
    read,
    size: Number(type[1]),
    offset,
  };
}

export function readNpyHeader(input: Input): NpyHeader {
  let head: Uint8Array = new Uint8Array(0);
  for (const chunk of byteChunks(input)) {
    head = concatenate([head, chunk]);
    if (startsWith(head, "PK")) refuse("this is an .npz archive; save one array with numpy.save");
    if (!startsWith(head, NPY_SIGNATURE) || head.length < 12) refuse("this is not a .npy file");
    const version = head[6];
    if (version < 1 || version > 3) refuse(`version ${version} of the .npy format is not known`);
    const start = version === 1 ? 10 : 12;
    const length =
      version === 1 ? viewOf(head).getUint16(8, true) : viewOf(head).getUint32(8, true);
    checkLimit(length, LONGEST_HEADER, "the length of the header");
    const end = start + length;
    if (head.length < end) continue;
    return parseDictionary(new TextDecoder().decode(head.subarray(start, end)), end);
  }
  return refuse(head.length === 0 ? "the file is empty" : "the file ends inside its header");
}
