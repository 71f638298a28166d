import {
  flip,
  gzip,
  type GzipFields,
  gzipHeader,
  range,
  subfield,
} from "../../../../../lib/assembler/mod.ts";
import { updateCrc32 } from "../../../../../lib/format/checksums.ts";
import { FOO, noise, repeated } from "../../kit/samples.ts";
import { invalid, LONG_TEXT, sweep, topic, valid, variants } from "../../kit/topic.ts";
import { ALL_FIELDS } from "./header.ts";

const checked = (fields: GzipFields = {}) => gzip(FOO, { ...fields, headerCrc: true });
const summing = (headerCrc: (header: Uint8Array) => number) =>
  gzip(FOO, { ...ALL_FIELDS, headerCrc });

/** A member whose MTIME is chosen to give it the header CRC `value`. */
function withValue(value: number) {
  for (let mtime = 0;; mtime++) {
    const header = gzipHeader({ mtime, headerCrc: true });
    if (header[10] + 256 * header[11] === value) return checked({ mtime });
  }
}

export default topic(
  { area: "gzip header", prefix: "gzip/header-crc", section: "RFC 1952 2.3.1" },
  [
    valid("alone", "The header CRC follows the ten fixed bytes.", checked({ os: 3 })),
    valid(
      "after-extra",
      "The header CRC covers XLEN and the extra field.",
      checked({ extra: subfield("Fc", "data") }),
    ),
    valid(
      "after-name",
      "The header CRC covers the name and its zero byte.",
      checked({ name: "a.txt" }),
    ),
    valid(
      "after-comment",
      "The header CRC covers the comment and its zero byte.",
      checked({ comment: "note" }),
    ),
    valid(
      "after-empty-fields",
      "The header CRC covers fields that are empty.",
      checked({ extra: "", name: "", comment: "" }),
    ),
    valid(
      "after-long-fields",
      "The header CRC covers more than a decoder may keep of the fields.",
      checked({
        extra: subfield("Fc", noise(5000)),
        name: repeated("name", 400),
        comment: repeated("comment", 400),
      }),
      LONG_TEXT,
    ),
    valid(
      "extreme-values",
      "A right header CRC is all zeros or all ones.",
      sweep("CRC", [0, 0xffff], withValue),
    ),

    [0, 1].map((byte) =>
      invalid(
        `wrong-byte-${byte}`,
        `One bit of byte ${byte} of the header CRC is wrong.`,
        sweep("bit", range(0, 7), (bit) => flip(checked(), 10 + byte, 1 << bit)),
      )
    ),
    invalid("zero", "A header CRC of zero does not mean that there is none.", summing(() => 0)),
    invalid(
      "big-endian",
      "The two bytes of the header CRC have changed places.",
      summing((header) =>
        ((updateCrc32(header) & 0xff) << 8) | ((updateCrc32(header) >> 8) & 0xff)
      ),
    ),
    invalid(
      "high-half",
      "The header CRC is the high half of the CRC-32.",
      summing((header) => updateCrc32(header) >>> 16),
    ),
    invalid(
      "fixed-part-only",
      "The header CRC leaves out the optional fields.",
      summing((header) => updateCrc32(header.subarray(0, 10))),
    ),
    invalid(
      "changed-field",
      "A field was changed after the header CRC was worked out.",
      variants({
        MTIME: flip(checked(ALL_FIELDS), 4),
        XFL: flip(checked(ALL_FIELDS), 8, 6),
        OS: flip(checked(ALL_FIELDS), 9),
        extra: flip(checked(ALL_FIELDS), 16),
        name: flip(checked(ALL_FIELDS), 20),
        comment: flip(checked(ALL_FIELDS), 30),
      }),
    ),
  ],
);
