// Valid streams that no encoder would write, and damage to any stream.
import {
  type Block,
  bytesOf,
  deflate,
  dynamic,
  END_OF_BLOCK,
  fixed,
  gzip,
  type Lengths,
  match,
  noRuns,
  shortRuns,
  type Step,
  stored,
  type Stream,
  zlib,
} from "../../../lib/assembler/mod.ts";
import type { Random } from "../../../lib/conformance/random.ts";
import { type Format, WINDOW_SIZE } from "../../../lib/format/format.ts";
import { anyMagnitude } from "./random_data.ts";

const LONGEST_CODE = 15;

/** A raw stream of blocks of every type, with matches of every reach and codes of every shape. */
export function randomBody(random: Random, dictionary?: Uint8Array): Stream {
  let size = dictionary?.length ?? 0;
  const randomStep = (): Step => {
    if (size === 0 || random.below(3) === 0) {
      size++;
      return { literal: { symbol: anyMagnitude(random, 8) } };
    }
    const reach = Math.min(size, WINDOW_SIZE);
    const distance = random.below(8) === 0 ? reach : 1 + anyMagnitude(random, 15) % reach;
    const length = random.below(8) === 0 ? 258 : 3 + anyMagnitude(random, 8);
    size += length;
    return match(length, distance);
  };
  const blocks = Array.from({ length: 1 + anyMagnitude(random, 3) }, (): Block => {
    const type = random.below(4);
    if (type === 0) {
      const bytes = random.bytes(anyMagnitude(random, 15));
      size += bytes.length;
      return stored(bytes, { padding: random.pick([0, 1]) });
    }
    const steps = Array.from({ length: anyMagnitude(random, 11) }, randomStep);
    return type === 1 ? fixed(steps) : randomlyCoded(random, steps);
  });
  return deflate(blocks, { dictionary, padding: random.pick([0, 1]) });
}

function randomlyCoded(random: Random, steps: Step[]): Block {
  const literals = [END_OF_BLOCK, ...steps.map((step) => step.literal!.symbol)];
  const distances = steps.flatMap((step) => step.distance?.symbol ?? []);
  const write = random.pick([noRuns, shortRuns]);
  return dynamic(steps, {
    literals: randomCode(random, { used: literals, alphabetSize: 286 }),
    distances: randomCode(random, { used: distances, alphabetSize: 30 }),
    runs: (first, second) => write([...first, ...second]),
  });
}

/** A complete code, grown by splitting one leaf at a time. */
function randomCode(
  random: Random,
  { used, alphabetSize }: { used: number[]; alphabetSize: number },
): Lengths {
  const symbols = new Set(used);
  for (let spare = anyMagnitude(random, 9); spare > 0 || symbols.size < 2; spare--) {
    symbols.add(random.below(alphabetSize));
  }
  const lengths = [1, 1];
  const prefersDeep = random.below(2) === 0;
  while (lengths.length < symbols.size) {
    const leaf = prefersDeep && random.below(2) ? lengths.length - 1 : random.below(lengths.length);
    if (lengths[leaf] < LONGEST_CODE) lengths.push(++lengths[leaf]);
  }
  const draw = () => lengths.splice(random.below(lengths.length), 1)[0];
  return Object.fromEntries([...symbols].map((symbol) => [symbol, draw()]));
}

/** `body` in `format`, with any valid header. */
export function randomlyFramed(random: Random, body: Stream, format: Format): Stream {
  if (format === "raw") return body;
  if (format === "zlib") return zlib(body, { level: random.below(4) });
  const field = () =>
    random.below(3) ? undefined : random.bytes(anyMagnitude(random, 9)).map((byte) => byte || 1);
  return gzip(body, {
    text: random.below(2) === 0,
    headerCrc: random.below(2) === 0,
    mtime: random.next(),
    xfl: random.below(256),
    os: random.below(256),
    extra: field(),
    name: field(),
    comment: field(),
  });
}

/** One change to `bytes`, most often near an end, where the framing and the code tables are. */
export function damage(random: Random, bytes: Uint8Array): Uint8Array {
  const near = anyMagnitude(random, 8) % (bytes.length + 1);
  const at = random.pick([near, bytes.length - near, random.below(bytes.length + 1)]);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  const count = 1 + anyMagnitude(random, 4);
  switch (random.below(8)) {
    case 0:
      return before;
    case 1:
      return bytesOf(before, after.subarray(count));
    case 2:
      return bytesOf(before, random.bytes(count), after);
    case 3:
      return bytesOf(before, random.bytes(count), after.subarray(count));
    case 4:
      return bytesOf(bytes, new Uint8Array(count), random.bytes(random.below(2)));
    default:
      return bytesOf(before, [(after[0] ?? 0) ^ (1 << random.below(8))], after.subarray(1));
  }
}
