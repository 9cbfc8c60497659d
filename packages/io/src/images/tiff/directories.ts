import { startsWith, viewOf } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";
import { checkLimit } from "../../limits.js";
import { NUMBER_READERS } from "../../matrix/npy-header.js";

export const Tag = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  resolutionUnit: 296,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  imageDepth: 32997,
  profile: 34675,
  dngVersion: 50706,
};

export type TagName = keyof typeof Tag;

/** By a field's type: NumPy's name for its numbers. A fraction is two of them. */
// biome-ignore format: one table
const FIELD_TYPES: Record<number, string | undefined> = { 1: "u1", 2: "u1", 3: "u2", 4: "u4", 5: "u4", 6: "i1", 7: "u1", 8: "i2", 9: "i4", 10: "i4", 11: "f4", 12: "f8", 16: "u8", 17: "i8" };
const FRACTIONS = [5, 10];
const MOST_PAGES = 100_000;
/** Many pages may point to one huge directory. A real one has a few dozen fields. */
const MOST_FIELDS = 512;

export const refuseDamage = (what: string): never => refuse(`the TIFF is damaged: ${what}`);

/** 42 marks the classic format, and 43 BigTIFF. */
export const isTiff = (bytes: Uint8Array): boolean =>
  ["II*\0", "MM\0*", "II+\0", "MM\0+"].some((signature) => startsWith(bytes, signature));

/** The numbers of a field, which are read as they are asked for. */
export interface Field {
  readonly count: number;
  readonly bytes: Uint8Array;
  at(index: number): number;
}

/** The fields of one page. */
export class Directory {
  readonly file: Uint8Array;
  readonly isLittleEndian: boolean;
  /** Where the next directory is, or 0. */
  readonly next: number;
  /** The bytes of an offset. */
  private readonly word: number;
  private readonly entries: { start: number; end: number; size: number };

  constructor(file: Uint8Array, offset?: number) {
    this.file = file;
    this.isLittleEndian = file[0] === 0x49;
    this.word = this.read("u2", 2) === 43 ? 8 : 4;
    const at = offset ?? this.read(`u${this.word}`, this.word);
    const countSize = this.word === 8 ? 8 : 2;
    const count = this.read(`u${countSize}`, at);
    if (count > MOST_FIELDS) refuseDamage(`a page claims ${count} fields`);
    const [start, size] = [at + countSize, 4 + 2 * this.word];
    this.entries = { start, size, end: start + count * size };
    this.next = this.read(`u${this.word}`, this.entries.end);
  }

  field(name: TagName): Field | undefined {
    const { file, word, entries } = this;
    const view = viewOf(file);
    let entry = entries.start;
    while (entry < entries.end && view.getUint16(entry, this.isLittleEndian) !== Tag[name])
      entry += entries.size;
    if (entry === entries.end) return undefined;
    const code = this.read("u2", entry + 2);
    const type = FIELD_TYPES[code] ?? refuseDamage(`its ${name} has the unknown type ${code}`);
    const isFraction = FRACTIONS.includes(code);
    const size = Number(type[1]) * (isFraction ? 2 : 1);
    const count = this.read(`u${word}`, entry + 4);
    // What fits in the place of an offset stands there.
    const start = count * size <= word ? entry + 4 + word : this.read(`u${word}`, entry + 4 + word);
    if (start + count * size > file.length) refuse("the TIFF is cut short");
    const at = (index: number): number => {
      if (index >= count) refuseDamage(`its ${name} has too few entries`);
      const value = this.read(type, start + index * size);
      return isFraction ? value / this.read(type, start + index * size + 4) : value;
    };
    return { count, at, bytes: file.subarray(start, start + count * size) };
  }

  /** The first number of a field, which must be whole. With no `otherwise` it must be present. */
  integer(name: TagName, otherwise?: number): number {
    const field = this.field(name);
    const value = (field?.count ? field.at(0) : otherwise) ?? refuseDamage(`it has no ${name}`);
    return Number.isInteger(value) && value >= 0 ? value : refuseDamage(`its ${name} is ${value}`);
  }

  private read(type: string, at: number): number {
    const read = NUMBER_READERS[type];
    if (!read || at + Number(type[1]) > this.file.length) return refuse("the TIFF is cut short");
    return read(viewOf(this.file), at, this.isLittleEndian);
  }
}

export function readDirectories(file: Uint8Array): Directory[] {
  if (!isTiff(file)) refuse("the file is not a TIFF");
  const directories = [new Directory(file)];
  const seen = new Set<number>();
  for (let { next } = directories[0]; next !== 0; next = directories[directories.length - 1].next) {
    if (seen.has(next)) refuseDamage("its pages run in a circle");
    seen.add(next);
    checkLimit(directories.push(new Directory(file, next)), MOST_PAGES, "the number of pages");
  }
  return directories;
}
