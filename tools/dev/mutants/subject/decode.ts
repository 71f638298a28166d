import { adler32, crc32 } from "./checksums.ts";
import { type Bits, check, type Count, type Job, type Reading } from "./given.ts";
import { inflate } from "./inflate.ts";
import { Input } from "./input.ts";
import { Window } from "./window.ts";

export function* decode(job: Job): Reading {
  const input = new Input();
  if (job.format === "gzip") yield* readMembers(input, job);
  if (job.format === "zlib") yield* readZlib(input, job);
  if (job.format === "raw") {
    const window = new Window(job.emit);
    window.restart(job.dictionary);
    yield* inflate(input, window);
  }
  check(!(yield* input.hasMore()));
}

function* readMembers(input: Input, job: Job): Reading {
  let crc = 0;
  let size: Count = 0;
  const window = new Window((piece) => {
    crc = crc32(piece, crc);
    size += piece.length;
    job.emit(piece);
  });
  // Any number of members.
  do {
    yield* readGzipHeader(input);
    window.restart();
    yield* inflate(input, window);
    const storedCrc: Bits<32> = yield* readUint32(input);
    const storedSize: Bits<32> = yield* readUint32(input);
    check(storedCrc === crc);
    check(storedSize === size % 0x100000000);
    crc = 0;
    size = 0;
  } while (!job.web && (yield* input.hasMore()));
}

function* readUint32(input: Input): Reading<number> {
  return ((yield* input.bits(16)) | (yield* input.bits(16)) << 16) >>> 0;
}

function* readGzipHeader(input: Input): Reading {
  const header: number[] = [];
  function* next(): Reading<number> {
    const byte = yield* input.byte();
    header.push(byte);
    return byte;
  }
  function* skipText(): Reading {
    // Any number of characters.
    while ((yield* next()) !== 0);
  }
  for (let index = 0; index < 10; index++) yield* next();
  const [id1, id2, method, flags] = header;
  check(id1 === 0x1f);
  check(id2 === 0x8b);
  check(method === 8);
  check(!(flags & 0x20) && !(flags & 0x40) && !(flags & 0x80));
  if (flags & 4) {
    let left: Bits<16> = (yield* next()) | (yield* next()) << 8;
    while (left-- > 0) yield* next();
  }
  if (flags & 8) yield* skipText();
  if (flags & 16) yield* skipText();
  if (flags & 2) {
    const storedCrc: Bits<16> = yield* input.bits(16);
    check(storedCrc === (crc32(Uint8Array.from(header)) & 0xffff));
  }
}

function* readZlib(input: Input, job: Job): Reading {
  const cmf = yield* input.byte();
  const flags = yield* input.byte();
  check((cmf & 15) === 8);
  check(cmf >> 4 <= 7);
  check((cmf * 256 + flags) % 31 === 0);
  let adler = 1;
  const window = new Window((piece) => {
    adler = adler32(piece, adler);
    job.emit(piece);
  });
  if (flags & 0x20) {
    const id: Bits<32> = yield* readBigEndian(input);
    check(!job.web);
    check(job.dictionary !== undefined);
    if (job.dictionary) check(id === adler32(job.dictionary));
    window.restart(job.dictionary);
  }
  yield* inflate(input, window);
  const storedAdler: Bits<32> = yield* readBigEndian(input);
  check(storedAdler === adler);
}

function* readBigEndian(input: Input): Reading<number> {
  let value = 0;
  for (let index = 0; index < 4; index++) value = value << 8 | (yield* input.byte());
  return value >>> 0;
}
