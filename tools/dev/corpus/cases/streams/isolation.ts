// One call or stream leaves no trace in another.
import { CONTRACT } from "../../../../../lib/conformance/corpus/basis.ts";
import {
  cut,
  deflate,
  dynamic,
  frame,
  match,
  matches,
  stored,
} from "../../../../../lib/assembler/mod.ts";
import { SHOULD_ACCEPT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { FORMATS } from "../../../../../lib/format/format.ts";
import { MIXED, noise, prose } from "../../kit/samples.ts";
import { always, encodes, sweep, topic, valid } from "../../kit/topic.ts";

const OTHER = deflate([dynamic(["OTHER DATA, OTHER CODES", match(100, 9)]), stored(noise(40))]);
const ofSize = (size: number, seed: number) =>
  deflate([stored(noise(100, seed)), dynamic(matches(size - 100, 97))]);

const LASTING = {
  ...always(SHOULD_ACCEPT),
  changed: {
    version: "2.0.0",
    why: "A library may say that a result lasts only until its next call.",
  },
};

export default FORMATS.flatMap((format) => {
  const stream = frame(MIXED, format);
  const other = frame(OTHER, format);
  const before = (input: Uint8Array) => ({ ...stream, other: { when: "before", input } as const });
  const prefix = `${format}/isolation`;
  return [
    topic({ area: "streams", prefix, section: CONTRACT.separateCalls }, [
      valid(
        "after-success",
        "A call starts afresh after one that decoded other data.",
        before(other.bytes),
      ),
      valid(
        "after-failure",
        "A call starts afresh after one whose input ended early.",
        sweep(
          "cut at",
          [1, 7, 16, 40, other.bytes.length - 1],
          (length) => before(cut(other, length).bytes),
        ),
      ),
      valid("two-decoders", "Two streams that decode at the same time share nothing.", {
        ...stream,
        chunks: [3],
        other: { when: "during", input: other.bytes },
      }),
      valid("two-calls", "Two calls that decode at the same time share nothing.", {
        ...stream,
        other: { when: "during", input: other.bytes },
      }),
      encodes("encode-two-calls", "Two calls that encode at the same time share nothing.", {
        data: prose(500),
        other: { when: "during", input: prose(700, 2) },
      }),
      encodes(
        "encode-after-another",
        "An encoder does not match against the data of an earlier call.",
        { data: prose(2000), other: { when: "before", input: prose(3000) } },
      ),
      encodes("two-encoders", "Two streams that encode at the same time share nothing.", {
        data: prose(5000),
        chunks: [300],
        other: { when: "during", input: prose(5000, 2) },
      }),
    ]),
    topic({ area: "typed arrays", prefix, section: CONTRACT.results }, [
      valid(
        "result-outlives-next-call",
        "A decoder's result is unchanged after the next call.",
        sweep(
          "size",
          [200, 70_000],
          (size) => ({
            ...frame(ofSize(size, 1), format),
            other: { when: "after", input: frame(ofSize(size, 2), format).bytes },
          }),
        ),
        LASTING,
      ),
      encodes(
        "encoded-outlives-next-call",
        "An encoder's result is unchanged after the next call.",
        sweep(
          "size",
          [200, 20_000],
          (size) => ({ data: prose(size), other: { when: "after", input: prose(size, 2) } }),
        ),
        LASTING,
      ),
    ]),
  ];
});
