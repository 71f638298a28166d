import { compress, crc32 } from "../../../codec.ts";
import { concatBytes, textToBytes, uint32BE } from "../../../lib/format/bytes.ts";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const BIT_DEPTH = 8;
const INDEXED_COLOR = 3;
const MAX_COLORS = 256;
/** A colour nearer than this to a more common one is shown as that. */
const LEAST_DISTANCE = 6;

/** Writes opaque RGBA pixels as a PNG of few colours, which suits a page of text. */
export function palettePng(rgba: Uint8Array, width: number): Uint8Array {
  const pixels = new Uint32Array(rgba.slice().buffer);
  const { palette, indexes } = choosePalette(pixels);
  const height = pixels.length / width;
  // Each row starts with its filter, which is none.
  const rows = new Uint8Array(height * (1 + width));
  pixels.forEach((pixel, at) => rows[1 + at + Math.floor(at / width)] = indexes.get(pixel)!);
  return concatBytes([
    SIGNATURE,
    chunk("IHDR", [...uint32BE(width), ...uint32BE(height), BIT_DEPTH, INDEXED_COLOR, 0, 0, 0]),
    chunk("PLTE", palette.flat()),
    chunk("IDAT", compress(rows, { format: "zlib", level: 9 })),
    chunk("IEND", []),
  ]);
}

function choosePalette(pixels: Uint32Array): { palette: number[][]; indexes: Map<number, number> } {
  const counts = new Map<number, number>();
  for (const pixel of pixels) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
  const palette: number[][] = [];
  const indexes = new Map<number, number>();
  for (const [pixel] of [...counts].sort(([, a], [, b]) => b - a)) {
    const rgb = [pixel & 0xff, pixel >> 8 & 0xff, pixel >> 16 & 0xff];
    const distances = palette.map((other) => Math.hypot(...rgb.map((part, i) => part - other[i])));
    const nearest = Math.min(...distances);
    const isNew = nearest >= LEAST_DISTANCE && palette.length < MAX_COLORS;
    indexes.set(pixel, isNew ? palette.push(rgb) - 1 : distances.indexOf(nearest));
  }
  return { palette, indexes };
}

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const body = concatBytes([textToBytes(type), Uint8Array.from(data)]);
  return Uint8Array.from([...uint32BE(data.length), ...body, ...uint32BE(crc32(body))]);
}
