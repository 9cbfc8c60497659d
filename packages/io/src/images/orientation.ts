import { viewOf } from "../input/bytes.js";

const ORIENTATION_TAG = 0x0112;
const ENTRY_BYTES = 12;

/** Where the stored pixel (row, column) belongs: at origin + row·perRow + column·perColumn. */
export interface Placement {
  /** The size of the upright picture. */
  readonly width: number;
  readonly height: number;
  readonly origin: number;
  readonly perRow: number;
  readonly perColumn: number;
}

/** The orientation, 1 to 8, in the TIFF structure of EXIF data. As in viewers, damage means 1. */
export function orientationOf(exif: Uint8Array | undefined): number {
  if (!exif || exif.length < 8) return 1;
  const view = viewOf(exif);
  const isLittle = exif[0] === 0x49;
  const directory = view.getUint32(4, isLittle);
  if (directory + 2 > exif.length) return 1;
  const end = Math.min(
    exif.length,
    directory + 2 + ENTRY_BYTES * view.getUint16(directory, isLittle),
  );
  for (let at = directory + 2; at + ENTRY_BYTES <= end; at += ENTRY_BYTES) {
    if (view.getUint16(at, isLittle) === ORIENTATION_TAG) return view.getUint16(at + 8, isLittle);
  }
  return 1;
}

export function upright(
  { width, height }: Pick<Placement, "width" | "height">,
  orientation: number,
): Placement {
  const isTransposed = orientation >= 5 && orientation <= 8;
  const reversesRows = [3, 4, 6, 7].includes(orientation);
  const reversesColumns = [2, 3, 7, 8].includes(orientation);
  const [perRow, perColumn] = isTransposed ? [1, height] : [width, 1];
  return {
    ...(isTransposed ? { width: height, height: width } : { width, height }),
    origin:
      (reversesRows ? (height - 1) * perRow : 0) + (reversesColumns ? (width - 1) * perColumn : 0),
    perRow: reversesRows ? -perRow : perRow,
    perColumn: reversesColumns ? -perColumn : perColumn,
  };
}
