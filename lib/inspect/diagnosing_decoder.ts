import { ByteBuffer } from "../format/bytes.ts";
import { diagnose, ENDS_AT_FLUSH, EVIDENCE_LIMIT } from "../format/diagnosis/diagnose.ts";
import { Trials, type TryDecode } from "../format/diagnosis/trial.ts";
import { hintedError, wordHint } from "../format/flate_error.ts";
import { type Format, memberName } from "../format/format.ts";
import { defaultTrailingRule, detectFormat, type Framing } from "../format/framing.ts";
import type { Fault } from "./reference/fault.ts";
import { ReferenceDecoder } from "./reference/reference_decoder.ts";
import type { DecodedBlock, DecoderListener } from "./reference/structure.ts";

/**
 * The reference decoder as `inspect`, `diff` and `normalize` use it: with the defaults of
 * `decompress`, and with a diagnosis for its fault.
 */
export class DiagnosingDecoder {
  readonly reference: ReferenceDecoder;
  /** Set by `finish`. */
  fault: Fault | undefined;
  /** Bytes of input so far. */
  inputLength = 0;
  /** The block that is being read, or else the last. */
  lastBlock: DecodedBlock | undefined;
  readonly #framing: Framing;
  readonly #start = new ByteBuffer(EVIDENCE_LIMIT);
  /** What follows the compressed data, where that is the fault. */
  #rest: ByteBuffer | undefined;

  constructor(framing: Framing, listener?: DecoderListener) {
    const { formats: format, trailing = defaultTrailingRule, ...others } = framing;
    this.#framing = framing;
    const blockStart = (block: DecodedBlock) => {
      this.lastBlock = block;
      listener?.blockStart?.(block);
    };
    this.reference = new ReferenceDecoder({
      ...others,
      format,
      trailing,
      listener: { ...listener, blockStart },
    });
  }

  /** Whether more input could change the result. After a fault, it still serves as evidence. */
  get wantsInput(): boolean {
    if (!this.reference.done) return true;
    return this.reference.fault !== undefined &&
      (this.#rest ?? this.#start).length < EVIDENCE_LIMIT;
  }

  /** The start of the input. */
  get evidence(): Uint8Array {
    return this.#start.bytes;
  }

  /** How many zeros follow the last member of a valid input. */
  get padding(): number {
    const { fault, member } = this.reference;
    if (fault || this.#framing.trailing === "ignore") return 0;
    return this.inputLength - (member?.end ?? this.inputLength);
  }

  /** Like `ReferenceDecoder.push`. */
  *push(chunk: Uint8Array): Generator<Uint8Array, void, void> {
    const chunkStart = this.inputLength;
    this.inputLength += chunk.length;
    keep(this.#start, chunk);
    yield* this.reference.push(chunk);
    const { fault } = this.reference;
    if (fault?.kind !== "trailing_data") return;
    if (fault.offset >= chunkStart) this.#rest = new ByteBuffer(EVIDENCE_LIMIT);
    if (this.#rest) keep(this.#rest, chunk.subarray(Math.max(0, fault.offset - chunkStart)));
  }

  /** Decodes `chunk` for the listener's sake, and drops the output. */
  skim(chunk: Uint8Array): void {
    for (const _piece of this.push(chunk));
  }

  /** Call it at the end of the input, or once no more is wanted. */
  finish(): void {
    this.reference.finish();
    const { fault } = this.reference;
    if (!fault) return;
    const hint = this.#endsAtFlush(fault) ? ENDS_AT_FLUSH : diagnose({
      ...fault,
      bytes: this.#start.bytes,
      isWhole: this.inputLength < EVIDENCE_LIMIT,
      rest: this.#rest?.bytes,
      formats: this.#framing.formats,
      tryDecode: this.#tryDecode,
    });
    this.fault = hint ? { ...fault, diagnosis: wordHint(hint), hint } : fault;
  }

  /** The format of `content`, if it is the start of compressed data with a header. */
  formatOfContent(content: Uint8Array): Format | undefined {
    const format = detectFormat(content);
    return format && new Trials(this.#tryDecode).isConvincing(content, format) ? format : undefined;
  }

  #endsAtFlush({ kind }: Fault): boolean {
    const { type, size, final, endBit } = this.lastBlock ?? {};
    return kind === "truncated" && type === "stored" && size === 0 && !final &&
      endBit === 8 * this.inputLength;
  }

  /** Throws the fault, if there is one. `verb` is the action that it stops. */
  throwIfFaulty(verb: string): void {
    const { fault, reference: { member } } = this;
    if (!fault) return;
    const action = member ? `${verb} ${memberName(member.format, member.number)}` : verb;
    throw hintedError(`Cannot ${action}: ${fault.message}`, fault);
  }

  readonly #tryDecode: TryDecode = (bytes, { format, limit }) => {
    const { dictionary } = this.#framing;
    const trial = new ReferenceDecoder({ format, dictionary, trailing: defaultTrailingRule });
    for (const _piece of trial.push(bytes)) {
      if (trial.size > limit) {
        return { code: "limit_exceeded", read: trial.offset, written: trial.size };
      }
    }
    trial.finish();
    return {
      code: trial.fault?.code,
      read: trial.fault?.offset ?? bytes.length,
      written: trial.size,
    };
  };
}

function keep(evidence: ByteBuffer, bytes: Uint8Array): void {
  const room = EVIDENCE_LIMIT - evidence.length;
  if (room > 0) evidence.append(bytes.subarray(0, room));
}
