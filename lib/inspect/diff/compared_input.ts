import { AUTO_FORMATS, type Framing } from "../../format/framing.ts";
import { DiagnosingDecoder } from "../diagnosing_decoder.ts";
import type { Fault } from "../reference/fault.ts";
import type { BlockType, DecodedBlock, DecodedMember } from "../reference/structure.ts";
import type { Side } from "./difference.ts";
import { Lockstep, Queue } from "./lockstep.ts";

/** Input is decoded in steps of this size, so that neither side gets far ahead. */
const STEP = 32 * 1024;

/** The three levels at which two inputs are compared. */
export class Comparisons {
  readonly bytes = new Lockstep();
  /** The DEFLATE data of all members. Each ends itself, so equal data has the same members. */
  readonly deflate = new Lockstep();
  readonly content = new Lockstep();
}

/** A member, and how much DEFLATE data comes before it. */
interface PlacedMember {
  member: DecodedMember;
  deflateStart: number;
}

/** One input of a comparison: it decodes a step at a time, and feeds the three levels. */
export class ComparedInput {
  readonly decoder: DiagnosingDecoder;
  /** Members whose headers are not yet compared. */
  readonly members = new Queue<PlacedMember>();
  readonly blockCounts: Record<BlockType, number> = { stored: 0, fixed: 0, dynamic: 0 };
  fault: Fault | undefined;
  isFinished = false;
  readonly #side: Side;
  readonly #comparisons: Comparisons;
  readonly #framing: Framing;
  /** The blocks from the one in which the comparison of the DEFLATE data stands. */
  readonly #blocks = new Queue<PlacedMember & { block: DecodedBlock }>();
  #deflateLength = 0;
  #steps: Iterator<void> | undefined;

  constructor(
    side: Side,
    { framing, comparisons }: { framing: Framing; comparisons: Comparisons },
  ) {
    this.#side = side;
    this.#comparisons = comparisons;
    this.#framing = framing;
    const { deflate } = comparisons;
    let current: PlacedMember;
    // Where the format is left open, what proves to be valid raw DEFLATE is taken as that.
    const formats = framing.formats === AUTO_FORMATS
      ? [...AUTO_FORMATS, "raw" as const]
      : framing.formats;
    this.decoder = new DiagnosingDecoder({ ...framing, formats }, {
      memberStart: (member) => {
        current = { member, deflateStart: this.#deflateLength };
        if (!deflate.parting || member.number === 1) this.members.push(current);
      },
      blockStart: (block) => {
        this.blockCounts[block.type]++;
        if (deflate.parting) return;
        this.#dropBlocksBefore(8 * deflate.matched);
        this.#blocks.push({ member: current.member, deflateStart: current.deflateStart, block });
      },
      deflateData: (bytes) => {
        this.#deflateLength += bytes.length;
        deflate.add(side, bytes);
      },
    });
  }

  /** Whether the next step needs `feed` or `finish`. */
  get needsInput(): boolean {
    return this.#steps === undefined;
  }

  /** Whether more input could change the result. */
  get wantsInput(): boolean {
    return this.decoder.wantsInput || !this.#comparisons.bytes.parting;
  }

  /** The chunk is read until `needsInput`. */
  feed(chunk: Uint8Array): void {
    this.#steps = this.#decode(chunk);
  }

  step(): void {
    if (this.#steps?.next().done) this.#steps = undefined;
  }

  finish(): void {
    this.isFinished = true;
    for (const comparison of Object.values(this.#comparisons)) comparison.end(this.#side);
    let decoder = this.decoder;
    decoder.finish();
    if (
      decoder.fault && decoder.reference.format === "raw" && this.#framing.formats === AUTO_FORMATS
    ) {
      // Nothing said that it is raw, so the fault to report is that it is in no known format.
      decoder = new DiagnosingDecoder(this.#framing);
      decoder.skim(this.decoder.evidence);
      decoder.finish();
    }
    this.fault = decoder.fault;
  }

  /** The place in this input of bit `deflateBit` of its DEFLATE data. */
  locate(
    deflateBit: number,
  ): { member: DecodedMember; block: DecodedBlock; bit: number } | undefined {
    this.#dropBlocksBefore(deflateBit);
    const placed = this.#blocks.first;
    return placed && { ...placed, bit: deflateBit + shiftOf(placed) };
  }

  *#decode(chunk: Uint8Array): Generator<void> {
    const { bytes, deflate, content } = this.#comparisons;
    for (let at = 0; at < chunk.length && this.wantsInput; at += STEP) {
      const part = chunk.subarray(at, at + STEP);
      bytes.add(this.#side, part);
      for (const piece of this.decoder.push(part)) yield content.add(this.#side, piece);
      if (this.decoder.reference.done) [deflate, content].forEach((level) => level.end(this.#side));
      yield;
    }
  }

  #dropBlocksBefore(deflateBit: number): void {
    for (let next; (next = this.#blocks.second); this.#blocks.shift()) {
      if (next.block.startBit - shiftOf(next) > deflateBit) return;
    }
  }
}

/** What to add to a position in the DEFLATE data of all members to get one in the input. */
function shiftOf({ member, deflateStart }: PlacedMember): number {
  return 8 * (member.start + member.header!.length - deflateStart);
}
