// What real tools are asked to write. record.ts runs these commands and keeps their output.
import type { Recipe } from "../../../../lib/conformance/corpus/case.ts";
import { type Format, FORMATS } from "../../../../lib/format/format.ts";
import { prose } from "../kit/samples.ts";
import { type Draft, type Topic, topic, valid, validOffWeb } from "../kit/topic.ts";

/** Where each RFC asks that all valid data be decoded. */
const COMPLIANT = { gzip: "RFC 1952 1.4", zlib: "RFC 1950 1.4", raw: "RFC 1951 1.4" };
import RECORDED from "./recorded.json" with { type: "json" };

export interface Production {
  name: string;
  purpose: string;
  /** A shell line that reads sample.txt and writes to standard output. */
  command: string;
  format: Format;
  data: Recipe;
  /** Whether it writes several gzip members, which the web rejects. */
  members?: boolean;
}

export interface Producer {
  /** Part of each id. */
  key: string;
  tool: string;
  /** A shell line whose first dotted number is the version. */
  versionCommand: string;
  productions: Production[];
}

const SHORT: Recipe = [
  prose(2400, 4),
  { random: 5, length: 120 },
  { repeat: { text: "ebb and flow\r\n" }, length: 700 },
  prose(400, 5),
];
/** Longer than the blocks of the parallel tools, and yet small once it is compressed. */
const LONG: Recipe = { repeat: [prose(700, 6), { random: 6, length: 31 }], length: 140_000 };

function writes(name: string, purpose: string, command: string, more?: Partial<Production>) {
  return { name, purpose, command, format: "gzip", data: SHORT, ...more } as const;
}

const [ZLIB, RAW] = [{ format: "zlib" }, { format: "raw" }] as const;
const EMPTY = { data: "" };

const python = (expression: string) =>
  `python3 -c 'import gzip, sys, zlib; d = sys.stdin.buffer.read(); ${expression}' < sample.txt`;
const pythonStrategy = (strategy: string) =>
  python(
    `c = zlib.compressobj(wbits=-15, strategy=zlib.${strategy}); ` +
      "sys.stdout.buffer.write(c.compress(d) + c.flush())",
  );
const java = (stream: string) =>
  "echo 'import java.util.zip.*; class Z { public static void main(String[] a) throws Exception " +
  `{ try (var z = new ${stream}) { System.in.transferTo(z); } } }' > Z.java ` +
  "&& java Z.java < sample.txt";
const node = (stream: string) =>
  `node -e 'process.stdin.pipe(zlib.${stream}).pipe(process.stdout)' < sample.txt`;
const deno = (format: string) =>
  `deno eval 'await Deno.stdin.readable.pipeThrough(new CompressionStream("${format}"))` +
  ".pipeTo(Deno.stdout.writable)' < sample.txt";
const sevenZip = (level: number) => `7z a -tgzip -mx=${level} -so out.gz sample.txt`;

export const PRODUCERS: Producer[] = [
  producer("gzip", "GNU gzip", "gzip --version", [
    writes("file", "compresses a file, with its name and time", "gzip -c sample.txt"),
    writes("fastest", "compresses a pipe at level 1", "cat sample.txt | gzip -1"),
    writes("empty", "compresses an empty file", "gzip -c sample.txt", EMPTY),
    writes("rsyncable", "pads its blocks for rsync", "gzip -n --rsyncable -c sample.txt", {
      data: prose(20_000, 7),
    }),
    writes(
      "appended",
      "is run twice into one file",
      "head -c 3000 sample.txt | gzip; tail -c +3001 sample.txt | gzip -9",
      { members: true },
    ),
  ]),
  producer("pigz", "pigz", "pigz --version", [
    writes("threads", "joins the blocks of two threads", "pigz -p 2 -b 32 -c sample.txt", {
      data: LONG,
    }),
    writes("independent", "marks blocks that stand alone", "pigz -p 2 -b 64 -i -c sample.txt", {
      data: LONG,
    }),
    writes("comment", "writes a comment", "pigz -C 'harbour log' -c sample.txt"),
    writes("stored", "stores at level 0", "pigz -0 -c sample.txt", { data: prose(300) }),
    writes("default", "writes the zlib format", "pigz -z -c sample.txt", ZLIB),
  ]),
  producer("bgzip", "bgzip", "bgzip --version", [
    writes("blocks", "writes three blocks and its end marker", "bgzip -c sample.txt", {
      data: LONG,
      members: true,
    }),
    writes("empty", "writes its end marker alone", "bgzip -c sample.txt", EMPTY),
  ]),
  producer("zopfli", "Zopfli", "dpkg-query -W zopfli", [
    writes("default", "writes gzip", "zopfli -c sample.txt"),
    writes("default", "writes zlib", "zopfli --zlib -c sample.txt", ZLIB),
    writes("one-distance", "codes a single distance", "zopfli --deflate -c sample.txt", {
      ...RAW,
      data: { repeat: "00", length: 30_000 },
    }),
  ]),
  producer("libdeflate", "libdeflate", "libdeflate-gzip -V", [
    writes("fastest", "compresses at level 1", "libdeflate-gzip -1 -c sample.txt"),
    writes("best", "compresses at level 12", "libdeflate-gzip -12 -c sample.txt"),
    writes("empty", "compresses an empty file", "libdeflate-gzip -c sample.txt", EMPTY),
  ]),
  producer("igzip", "ISA-L igzip", "igzip --version", [
    writes("fastest", "uses its built-in codes at level 0", "igzip -0 -c sample.txt"),
    writes("best", "compresses at level 3", "igzip -3 -c sample.txt"),
    writes("long", "compresses more than its window", "igzip -1 -c sample.txt", { data: LONG }),
  ]),
  producer("7-zip", "7-Zip", "7z i", [
    writes("fastest", "compresses at level 1", sevenZip(1)),
    writes("best", "compresses at level 9", sevenZip(9)),
    writes("long", "compresses more than its window", sevenZip(5), { data: LONG }),
  ]),
  producer("busybox", "BusyBox", "busybox --help", [
    writes("default", "compresses a pipe", "busybox gzip < sample.txt"),
  ]),
  producer("python", "Python", "python3 --version", [
    writes("module", "runs its gzip module", "python3 -m gzip < sample.txt"),
    writes(
      "small-window",
      "declares a window of 512 bytes",
      python("sys.stdout.buffer.write(zlib.compress(d, wbits=9))"),
      ZLIB,
    ),
    writes("fixed-codes", "keeps zlib to the fixed codes", pythonStrategy("Z_FIXED"), RAW),
    writes("no-matches", "keeps zlib to literals", pythonStrategy("Z_HUFFMAN_ONLY"), RAW),
    writes(
      "partial-flush",
      "flushes with an empty fixed block, as SSH does",
      python(
        "c = zlib.compressobj(); sys.stdout.buffer.write(c.compress(d[:999]) + " +
          "c.flush(zlib.Z_PARTIAL_FLUSH) + c.compress(d[999:]) + c.flush())",
      ),
      ZLIB,
    ),
  ]),
  producer("java", "OpenJDK", "java -version", [
    writes("default", "writes with GZIPOutputStream", java("GZIPOutputStream(System.out)")),
    writes(
      "best",
      "writes with DeflaterOutputStream at level 9",
      java("DeflaterOutputStream(System.out, new Deflater(9))"),
      ZLIB,
    ),
  ]),
  producer("node", "Node.js", "node --version", [
    writes("default", "writes with createGzip", node("createGzip()")),
    writes(
      "small-memory",
      "writes many short blocks",
      node("createDeflate({ memLevel: 1 })"),
      ZLIB,
    ),
    writes(
      "sync-flush",
      "flushes, as for a WebSocket",
      node("createDeflateRaw({ flush: zlib.constants.Z_SYNC_FLUSH })"),
      RAW,
    ),
  ]),
  producer("deno", "Deno", "deno --version", [
    writes("default", "writes gzip with CompressionStream", deno("gzip")),
    writes("default", "writes deflate with CompressionStream", deno("deflate"), ZLIB),
    writes("long", "writes deflate-raw with CompressionStream", deno("deflate-raw"), {
      ...RAW,
      data: LONG,
    }),
  ]),
];

function producer(key: string, tool: string, versionCommand: string, productions: Production[]) {
  return { key, tool, versionCommand, productions };
}

export function idOf({ key }: Producer, { format, name }: Production): string {
  return `${format}/producer/${key}-${name}`;
}

function draftOf(producer: Producer, production: Production): Draft {
  const { key, tool } = producer;
  const { name, purpose, command, data, members } = production;
  const id = idOf(producer, production);
  if (!(id in RECORDED)) throw new Error(`Cannot build ${id}: run deno task record:producers`);
  const { version, hex } = RECORDED[id as keyof typeof RECORDED];
  return (members ? validOffWeb : valid)(
    `${key}-${name}`,
    `${tool} ${purpose}.`,
    { bytes: hex, data },
    { producer: { tool, version, command } },
  );
}

/** One case for each recording. The expected output is what the tool was given. */
export function producerTopics(): Topic[] {
  return FORMATS.map((format) =>
    topic(
      { area: "real producers", prefix: `${format}/producer`, section: COMPLIANT[format] },
      PRODUCERS.map((producer) =>
        producer.productions
          .filter((production) => production.format === format)
          .map((production) => draftOf(producer, production))
      ),
    )
  );
}
