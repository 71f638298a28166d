// The differences that show once both inputs have been read to their ends.
import { type OptionWords, withHint } from "../../format/flate_error.ts";
import { formatCount, hexNumber, plural } from "../../format/text.ts";
import { describeBlockCounts } from "../field_meanings.ts";
import { describePosition } from "../reference/fault.ts";
import type { ComparedInput, Comparisons } from "./compared_input.ts";
import { type Difference, type Side, SIDES } from "./difference.ts";

type Inputs = Record<Side, ComparedInput>;
type Value = number | string;

const ORDINALS = { a: "first", b: "second" };

export function damageDifferences(
  inputs: Inputs,
  { bytes }: Comparisons,
  words?: OptionWords,
): Difference[] {
  const differences = SIDES.flatMap((side): Difference[] => {
    const { fault } = inputs[side];
    if (!fault) return [];
    const state = fault.code === "unknown_format" ? "cannot be read" : "is damaged";
    const message = withHint(
      `The ${ORDINALS[side]} input ${state}: ${fault.message}`,
      fault.hint,
      words,
    );
    const { member, offset, code } = fault;
    return [{ kind: "damage", field: "fault", member, offset, [side]: code, message }];
  });
  if (differences.length === 0 || !bytes.parting) return differences;
  const message = `The inputs themselves first differ at byte ${bytes.matched}: ${
    describeBytes(bytes.parting)
  }`;
  return [...differences, {
    kind: "damage",
    field: "bytes",
    offset: bytes.matched,
    ...bytes.parting,
    message,
  }];
}

export function contentDifferences(inputs: Inputs, { content }: Comparisons): Difference[] {
  // What is in no known format has no content to speak of.
  if (!content.parting || SIDES.some((side) => inputs[side].fault?.code === "unknown_format")) {
    return [];
  }
  const { matched: offset, parting } = content;
  const message = `The content first differs at offset ${offset}: ${describeBytes(parting)}`;
  return [
    { kind: "content", field: "data", offset, ...parting, message },
    ...compare(inputs, {
      kind: "content",
      field: "size",
      title: "The size of the content",
      of: ({ decoder }) => decoder.reference.size,
    }),
  ];
}

/** For valid inputs with the same content. */
export function encodingDifferences(inputs: Inputs, comparisons: Comparisons): Difference[] {
  const by = (field: string, title: string, of: (input: ComparedInput) => Value) =>
    compare(inputs, { kind: "encoding", field, title, of });
  const format = by("format", "The format", ({ decoder }) => decoder.reference.format!);
  const padding = by(
    "padding",
    "The count of zero bytes after the end",
    ({ decoder }) => decoder.padding,
  );
  if (!comparisons.deflate.parting) return [...format, ...padding];

  // Nearly all encodings differ a little in this. A wide gap points to the window, or to level 0.
  const [near, far] = SIDES.map((side) => inputs[side].decoder.reference.maxDistance).sort((x, y) =>
    x - y
  );
  const distance = by(
    "maxDistance",
    "The greatest distance of a match",
    ({ decoder }) => decoder.reference.maxDistance,
  );
  return [
    ...format,
    describeParting(inputs, comparisons),
    ...by("compressedSize", "The compressed size", ({ decoder }) => decoder.reference.member!.end!),
    ...by("members", "The count of members", ({ decoder }) => decoder.reference.member!.number),
    ...by("blocks", "The mix of blocks", ({ blockCounts }) => describeBlockCounts(blockCounts)),
    ...(far > 2 * near ? distance : []),
    ...padding,
  ];
}

/** Where the DEFLATE data of the two inputs parts. */
function describeParting(inputs: Inputs, { deflate }: Comparisons): Difference {
  const { a, b } = deflate.parting!;
  const difference = { kind: "encoding", field: "stream" } as const;
  if (a === undefined || b === undefined) {
    const [shorter, longer] = a === undefined ? SIDES : [...SIDES].reverse();
    const { number: member, end: offset } = inputs[shorter].decoder.reference.member!;
    const message = `The streams part after member ${member}: the ${ORDINALS[shorter]} ends at ` +
      `byte ${offset}, and the ${ORDINALS[longer]} has more members, which are empty`;
    return { ...difference, member, offset, message };
  }
  const lowestBit = 31 - Math.clz32((a ^ b) & -(a ^ b));
  const [inA, inB] = SIDES.map((side) => inputs[side].locate(8 * deflate.matched + lowestBit)!);
  const { block, member, bit } = inA;
  const part = bit >= block.endBit!
    ? "the unused bits after"
    : bit < block.dataBit!
    ? "the header of"
    : "the data of";
  const other = inB.bit === bit ? "" : ` (${describePosition(inB.bit)} of the second)`;
  const message = `The streams part at ${describePosition(bit)}${other}, in ${part} block ` +
    `${block.number} of member ${member.number}, which holds the content from offset ` +
    `${block.outputStart} on`;
  const [offsetA, offsetB] = [inA, inB].map((place) => Math.floor(place.bit / 8));
  return { ...difference, member: member.number, offset: offsetA, a: offsetA, b: offsetB, message };
}

function compare(
  inputs: Inputs,
  { title, of, ...names }: Pick<Difference, "kind" | "field"> & {
    title: string;
    of: (input: ComparedInput) => Value;
  },
): Difference[] {
  const [a, b] = SIDES.map((side) => of(inputs[side]));
  const isSize = /size$/i.test(names.field);
  const show = (value: Value) =>
    typeof value === "string" ? value : isSize ? plural(value, "byte") : formatCount(value);
  return a === b ? [] : [{ ...names, a, b, message: `${title} is ${show(a)} against ${show(b)}` }];
}

function describeBytes(bytes: { a?: number; b?: number }): string {
  return SIDES.map((side) => {
    const byte = bytes[side];
    return byte === undefined ? `the end of the ${ORDINALS[side]}` : hexNumber(byte, 2);
  }).join(" against ");
}
