// Raw DEFLATE streams that no encoder would write: valid, or wrong in one known way.
import {
  balanced,
  type Block,
  deflate,
  DISTANCE_SPANS,
  dynamic,
  type DynamicOptions,
  END_OF_BLOCK,
  fixed,
  LENGTH_SPANS,
  type Lengths,
  match,
  matches,
  noRuns,
  range,
  repeat,
  shortRuns,
  type Step,
  stored,
  type Stream,
} from "../../assembler/mod.ts";
import { WINDOW_SIZE } from "../../format/format.ts";
import { Random } from "../random.ts";
import type { Choices } from "./choices.ts";

/** Bounds on one stream, so that a trial takes milliseconds. */
const MOST = { steps: 140_000, bytes: 2 ** 21 };
const LONGEST_STORED = 65535;

export const BLOCK_FAULTS = [
  "reserved_block_type",
  "stored_length",
  "too_many_length_codes",
  "oversubscribed_code",
  "repeat_without_previous",
  "repeat_past_end",
  "no_end_of_block",
  "unassigned_code",
  "reserved_length_symbol",
  "reserved_distance_symbol",
  "distance_before_start",
] as const;

export type BlockFault = typeof BLOCK_FAULTS[number];

/** A stream of blocks of every type. With `fault`, one block is meant to have it. */
export function drawBody(
  choices: Choices,
  { dictionary, fault }: { dictionary?: Uint8Array; fault?: BlockFault },
): Stream {
  const drawer = new BlockDrawer(choices, dictionary?.length ?? 0);
  const blocks = choices.list(1, () => drawer.validBlocks()).flat();
  if (fault) blocks.push(drawer.faultyBlock(fault));
  const last = !fault || choices.oneIn(2) ? drawer.validBlocks() : [];
  return deflate(blocks.concat(last), { dictionary, padding: choices.pick([0, 1]) });
}

class BlockDrawer {
  readonly #choices: Choices;
  /** The bytes so far, with those of the dictionary. */
  #size: number;
  #stepCount = 0;

  constructor(choices: Choices, dictionaryLength: number) {
    this.#choices = choices;
    this.#size = dictionaryLength;
  }

  /** One block, now and then many times over. */
  validBlocks(): Block[] {
    const choices = this.#choices;
    const [size, stepCount] = [this.#size, this.#stepCount];
    const type = choices.weighted({ fixed: 2, stored: 2, dynamic: 4 });
    const steps = type === "stored" ? [] : this.#steps();
    const block = type === "stored"
      ? stored(this.#noise(), { padding: choices.pick([0, 1]) })
      : type === "fixed"
      ? fixed(steps)
      : dynamic(steps, drawCodes(choices, steps));
    const [bytes, work] = [this.#size - size, steps.length + (type === "dynamic" ? 100 : 1)];
    const most = Math.min(this.#bytesLeft / (bytes + 1), this.#stepsLeft / work);
    const count = choices.repeats(Math.max(1, Math.floor(most)));
    [this.#size, this.#stepCount] = [size + count * bytes, stepCount + count * work];
    return new Array(count).fill(block);
  }

  faultyBlock(fault: BlockFault): Block {
    const choices = this.#choices;
    if (fault === "stored_length") {
      const bytes = this.#noise();
      return stored(bytes, { complement: bytes.length ^ 0xffff ^ (1 << choices.upTo(15)) });
    }
    const before = this.#steps();
    const around = (step: Step) => {
      this.#size += step.copy?.length ?? 0;
      return [...before, step, ...this.#steps()];
    };
    switch (fault) {
      case "reserved_block_type":
        return { ...fixed(before), type: 3 };
      case "reserved_length_symbol":
        return fixed(around({ ...match(258, 1), literal: { symbol: choices.pick([286, 287]) } }));
      case "reserved_distance_symbol":
        return fixed(around({ ...match(3, 1), distance: { symbol: choices.pick([30, 31]) } }));
      case "distance_before_start": {
        const distance = Math.min(WINDOW_SIZE, this.#size + 1 + choices.size(WINDOW_SIZE));
        const steps = around(match(3 + choices.size(255), distance));
        return choices.oneIn(2) ? dynamic(steps, drawCodes(choices, steps)) : fixed(steps);
      }
      case "unassigned_code": {
        // The single distance code is the bit 0, so the bit 1 is no code.
        const literals = before.filter(({ copy }) => !copy);
        const wrong = { ...match(3, 1), distance: undefined, bits: "1" };
        return dynamic([{ literal: { symbol: 0 } }, ...literals, wrong], { distances: { 0: 1 } });
      }
      default:
        return dynamic(before, this.#faultyCodes(fault, before));
    }
  }

  #faultyCodes(fault: BlockFault, steps: Step[]): DynamicOptions {
    const choices = this.#choices;
    const { literals, distances } = symbolsIn(steps);
    switch (fault) {
      case "too_many_length_codes":
        return { literalCount: choices.pick([287, 288]) };
      case "no_end_of_block":
        return { literals: balanced([...new Set([...literals.slice(1), 0, 1])]), end: {} };
      case "repeat_without_previous":
        return { runs: (a, b) => [repeat(16, 3), ...shortRuns([...a.slice(3), ...b])] };
      case "repeat_past_end": {
        const symbol = choices.pick([17, 18, 16] as const);
        const run = repeat(symbol, symbol === 18 ? 11 + choices.upTo(127) : 3 + choices.upTo(3));
        return { runs: (a, b) => [...shortRuns([...a, ...b.slice(0, -1)]), run] };
      }
      default: {
        // A complete code and one symbol more, whose code is longer than all the others.
        const [key, used, last] = choices.oneIn(2)
          ? ["distances", distances, 29] as const
          : ["literals", literals, 285] as const;
        const code = balanced([...new Set([...used, 0, 1])]);
        const spare = range(0, last).find((symbol) => !(symbol in code));
        return { [key]: spare === undefined ? code : { ...code, [spare]: 10 + choices.upTo(5) } };
      }
    }
  }

  get #bytesLeft(): number {
    return Math.max(0, MOST.bytes - this.#size);
  }

  get #stepsLeft(): number {
    return Math.max(0, MOST.steps - this.#stepCount);
  }

  #noise(): Uint8Array {
    const length = this.#choices.size(Math.min(LONGEST_STORED, this.#bytesLeft));
    this.#size += length;
    return new Random(this.#choices.seed()).bytes(length);
  }

  #steps(): Step[] {
    return this.#choices.list(4, () => {
      const steps = this.#piece();
      this.#stepCount += steps.length;
      return steps;
    }).flat();
  }

  /** A few steps. Those that are drawn one by one shrink best, and the others fill a long block. */
  #piece(): Step[] {
    const choices = this.#choices;
    const kind = choices.weighted({ literal: 4, match: 6, noise: 2, run: 1, mixture: 1 });
    if (kind === "noise" || kind === "mixture") {
      const count = choices.size(Math.min(this.#stepsLeft, Math.floor(this.#bytesLeft / 16)));
      const random = new Random(choices.seed());
      return Array.from({ length: count }, () => {
        if (kind === "noise" || this.#size === 0 || random.below(2)) {
          return this.#literal(random.below(256));
        }
        const length = random.below(4) ? 3 + random.below(8) : inSpan(random, LENGTH_SPANS);
        return this.#copy(length, Math.min(this.#reach, inventDistance(random, this.#reach)))[0];
      });
    }
    if (kind === "literal" || this.#size === 0) return [this.#literal(choices.upTo(255))];
    const length = kind === "run"
      ? choices.size(this.#bytesLeft)
      : choices.draw(255, (random) => inSpan(random, LENGTH_SPANS) - 3);
    const reach = this.#reach;
    const distance = 1 + choices.draw(reach - 1, (random) => inventDistance(random, reach) - 1);
    return this.#copy(3 + length, distance);
  }

  get #reach(): number {
    return Math.min(this.#size, WINDOW_SIZE);
  }

  #literal(symbol: number): Step {
    this.#size++;
    return { literal: { symbol } };
  }

  #copy(length: number, distance: number): Step[] {
    this.#size += length;
    return matches(length, distance);
  }
}

/** A value of any one symbol, most often its first or its last. */
function inSpan(random: Random, spans: readonly { first: number; last: number }[]): number {
  const { first, last } = random.pick(spans);
  return random.pick([first, last, first + random.below(last - first + 1)]);
}

function inventDistance(random: Random, reach: number): number {
  if (random.below(6) === 0) return Math.max(1, reach - random.pick([0, 0, 1, random.below(300)]));
  const spans = DISTANCE_SPANS.filter(({ first }) => first <= reach);
  return inSpan(random, random.below(2) ? spans : spans.slice(-4));
}

/** The symbols that `steps` use. The first of `literals` is the end of the block. */
function symbolsIn(steps: Step[]): Record<"literals" | "distances", number[]> {
  return {
    literals: [...new Set([END_OF_BLOCK, ...steps.map((step) => step.literal!.symbol)])],
    distances: [...new Set(steps.flatMap((step) => step.distance?.symbol ?? []))],
  };
}

/** Valid codes of any shape for `steps`, and any valid way to write them down. */
function drawCodes(choices: Choices, steps: Step[]): DynamicOptions {
  const { literals, distances } = symbolsIn(steps);
  const options: DynamicOptions = {};
  if (choices.oneIn(2)) options.literals = drawCode(choices, { used: literals, alphabet: 286 });
  const shape = choices.weighted({ plain: 1, any: 2, least: 1 });
  if (shape === "any") options.distances = drawCode(choices, { used: distances, alphabet: 30 });
  // RFC 1951 section 3.2.7 provides for no distance code, and for a single one.
  if (shape === "least" && distances.length <= 1) options.distances = balanced(distances);
  if (choices.oneIn(4)) options.literalCount = 286;
  if (choices.oneIn(4)) options.distanceCount = 30;
  if (choices.oneIn(4)) options.codeLengthCount = 19;
  const allowed = choices.pick([[18, 17, 16], [16], [17, 16], [18], []] as const);
  const write = (lengths: number[]) =>
    allowed.length ? shortRuns(lengths, allowed) : noRuns(lengths);
  const crosses = choices.oneIn(2);
  options.runs = (a, b) => crosses ? write([...a, ...b]) : [...write(a), ...write(b)];
  if (choices.oneIn(3)) {
    options.codeLengths = drawCode(choices, { used: range(0, 18), alphabet: 19, longest: 7 });
  }
  return options;
}

/** A complete code, grown by splitting one leaf at a time. */
function drawCode(
  choices: Choices,
  { used, alphabet, longest = 15 }: { used: number[]; alphabet: number; longest?: number },
): Lengths {
  const spares = choices.draw(3 * alphabet, (random) => random.below(2 ** random.below(11)));
  const depth = choices.upTo(3);
  const random = new Random(choices.seed());
  const symbols = new Set(used);
  for (let left = spares; left > 0 || symbols.size < 2; left--) symbols.add(random.below(alphabet));
  const lengths = [1, 1];
  while (lengths.length < symbols.size) {
    const leaf = random.below(4) < depth ? lengths.length - 1 : random.below(lengths.length);
    if (lengths[leaf] < longest) lengths.push(++lengths[leaf]);
  }
  const take = () => lengths.splice(random.below(lengths.length), 1)[0];
  return Object.fromEntries([...symbols].map((symbol) => [symbol, take()]));
}
