// Labels for the bytes of a stream, for hex views. Damaged input is labelled as far as it goes.
import { DEFLATE_METHOD } from "../format/format.ts";
import type { FramingOptions } from "../format/framing.ts";
import * as gzip from "../format/gzip.ts";
import { readUint16LE, readUint32BE, readUint32LE } from "../format/bytes.ts";
import { hexNumber, plural } from "../format/text.ts";
import { FDICT, passesFcheck } from "../format/zlib.ts";
import * as meanings from "./field_meanings.ts";
import { Inspector } from "./inspect.ts";
import type { Fault } from "./reference/fault.ts";
import type { DecodedMember } from "./reference/structure.ts";

/** A labelled range of the input. */
export interface Annotation {
  start: number;
  end: number;
  part: "header" | "data" | "trailer" | "rest";
  /** The field's name in its RFC. */
  label: string;
  /** Its value and meaning, as plain text without control characters. */
  value: string;
  /** Set on the range that holds the fault. */
  wrong?: true;
}

/** A field's name, its length, and what to say of its bytes if they are all there. */
type Field = [label: string, length: number, describe: (bytes: Uint8Array) => string];

/** Labels every byte of `data`, in order. */
export function annotate(data: Uint8Array, options?: FramingOptions): Annotation[] {
  const members: DecodedMember[] = [];
  const inspector = new Inspector(options, { memberEnd: (member) => members.push(member) });
  inspector.push(data);
  const { fault, padding } = inspector.finish();
  const annotations = members.flatMap((member) => [
    ...annotateHeader(member, fault),
    ...annotateDataToFault(member, fault),
    ...annotateTrailer(member, fault),
  ]);
  const start = annotations.at(-1)?.end ?? 0;
  if (start === data.length) return annotations;
  const label = padding > 0 ? "padding" : members.at(-1)?.end ? "after the end" : "not decoded";
  const value = plural(data.length - start, "byte");
  const rest: Annotation = { start, end: data.length, part: "rest", label, value };
  return [...annotations, blame(rest, fault)];
}

export function annotateHeader(member: DecodedMember, fault?: Fault): Annotation[] {
  const { format, headerBytes: bytes, start } = member;
  const fields = format === "gzip" ? gzipFields(bytes) : format === "zlib" ? zlibFields(bytes) : [];
  const annotations = layOut(fields, { bytes, start, part: "header", fault });
  // What follows a wrong field of a header was never read as part of it.
  const wrongAt = member.header ? -1 : annotations.findIndex(({ wrong }) => wrong);
  return wrongAt < 0 ? annotations : annotations.slice(0, wrongAt + 1);
}

export function annotateTrailer(member: DecodedMember, fault?: Fault): Annotation[] {
  const { format, trailerBytes: bytes, checksum, size, dataEndBit = 0 } = member;
  const verdict = (stored: number) =>
    `${hexNumber(stored, 8)}, ` +
    (stored === checksum ? "correct" : `but the data gives ${hexNumber(checksum, 8)}`);
  const sizeVerdict = (stored: number) => {
    if (stored !== size >>> 0) return `${stored}, but the data has ${plural(size, "byte")}`;
    return `${stored}, correct${
      stored === size ? "" : ` for ${plural(size, "byte")}, modulo 2^32`
    }`;
  };
  const fields: Field[] = format === "zlib"
    ? [["ADLER32", 4, (field) => verdict(readUint32BE(field, 0))]]
    : [
      ["CRC32", 4, (field) => verdict(readUint32LE(field, 0))],
      ["ISIZE", 4, (field) => sizeVerdict(readUint32LE(field, 0))],
    ];
  return layOut(fields, { bytes, start: Math.ceil(dataEndBit / 8), part: "trailer", fault });
}

/** The DEFLATE data as one range, as far as it decoded. */
export function annotateData(member: DecodedMember): Annotation[] {
  const { header, dataEndBit, stop = 0 } = member;
  if (!header) return [];
  const start = member.start + header.length;
  const end = dataEndBit ? Math.ceil(dataEndBit / 8) : stop;
  const value = `${plural(member.size, "byte")} decoded; blocks: ` +
    meanings.describeBlockCounts(member.blockCounts);
  return end > start ? [{ start, end, part: "data", label: "DEFLATE", value }] : [];
}

/** The same, but a fault in the data ends it with a range of its own for the wrong byte. */
function annotateDataToFault(member: DecodedMember, fault?: Fault): Annotation[] {
  if (member.dataEndBit || fault?.code !== "bad_data") return annotateData(member);
  const { offset: start, message: value } = fault;
  return [
    ...annotateData({ ...member, stop: start }),
    { start, end: start + 1, part: "data", label: "DEFLATE", value, wrong: true },
  ];
}

function* gzipFields(header: Uint8Array): Generator<Field, void, number> {
  yield ["ID1 ID2", 2, ([id1, id2]) => id1 === gzip.ID1 && id2 === gzip.ID2 ? "gzip" : "not gzip"];
  yield ["CM", 1, ([method]) => describeMethod(method)];
  yield ["FLG", 1, ([flags]) => meanings.describeFlags(flags)];
  yield ["MTIME", 4, (field) => meanings.describeTime(readUint32LE(field, 0))];
  yield ["XFL", 1, ([xfl]) => meanings.describeXfl(xfl)];
  let at = yield ["OS", 1, ([os]) => meanings.describeSystem(os)];
  const flags = header[3];
  if (flags & gzip.FEXTRA) {
    at = yield ["XLEN", 2, (field) => String(readUint16LE(field, 0))];
    at = yield ["FEXTRA", readUint16LE(header, at - 2), meanings.describeExtra];
  }
  for (const label of ["FNAME", "FCOMMENT"] as const) {
    if (!(flags & gzip[label])) continue;
    const terminator = header.indexOf(0, at);
    const describe = (field: Uint8Array) =>
      meanings.quoteText(gzip.decodeHeaderText(field.subarray(0, -1)));
    at = yield [label, terminator < 0 ? Infinity : terminator + 1 - at, describe];
  }
  if (flags & gzip.FHCRC) yield ["CRC16", 2, (field) => hexNumber(readUint16LE(field, 0), 4)];
}

function* zlibFields(header: Uint8Array): Generator<Field, void, number> {
  const [cmf, flg] = header;
  const hasDictionary = (flg & FDICT) !== 0;
  const window = meanings.describeWindow((cmf >> 4) + 8);
  yield ["CMF", 1, () => `method ${describeMethod(cmf & 0x0f)}, window ${window}`];
  yield [
    "FLG",
    1,
    () =>
      `FLEVEL ${meanings.describeLevelHint(flg >> 6)}${hasDictionary ? ", FDICT" : ""}, ` +
      `FCHECK ${passesFcheck(cmf, flg) ? "correct" : "wrong"}`,
  ];
  if (hasDictionary) yield ["DICTID", 4, (field) => hexNumber(readUint32BE(field, 0), 8)];
}

function describeMethod(method: number): string {
  return `${method} (${method === DEFLATE_METHOD ? "DEFLATE" : "undefined"})`;
}

/** Places fields one after another. Each is told where the next one starts. */
function layOut(
  fields: Iterable<Field, unknown, number>,
  place: { bytes: Uint8Array; start: number; part: Annotation["part"]; fault?: Fault },
): Annotation[] {
  const { bytes, start, part, fault } = place;
  const annotations: Annotation[] = [];
  const iterator = fields[Symbol.iterator]();
  for (let at = 0, next; at < bytes.length && !(next = iterator.next(at)).done;) {
    const [label, length, describe] = next.value;
    const field = bytes.subarray(at, at + length);
    if (field.length === 0) continue;
    const value = field.length < length ? "cut short" : describe(field);
    const range = { start: start + at, end: start + (at += field.length) };
    annotations.push(blame({ ...range, part, label, value }, fault));
  }
  return annotations;
}

function blame(annotation: Annotation, fault?: Fault): Annotation {
  const isWrong = fault && annotation.start <= fault.offset && fault.offset < annotation.end;
  return isWrong ? { ...annotation, wrong: true } : annotation;
}
