import { adler32, crc32 } from "./checksums.ts";
import { Deflater } from "./deflater.ts";
import type { Bits, Count, Job, Reading } from "./given.ts";
import { Output } from "./output.ts";

export function* encode(job: Job): Reading {
  const output = new Output();
  const deflater = new Deflater(output, job);
  let crc = 0;
  let adler = 1;
  let size: Count = 0;
  if (job.format === "gzip") writeGzipHeader(output, job);
  if (job.format === "zlib") writeZlibHeader(output, job);
  let chunk = yield;
  while (chunk) {
    if (job.format === "gzip") crc = crc32(chunk, crc);
    if (job.format === "zlib") adler = adler32(chunk, adler);
    size += chunk.length;
    deflater.add(chunk);
    if (job.flush) deflater.flush();
    job.emit(output.take());
    chunk = yield;
  }
  deflater.writeBlock(true);
  output.align();
  if (job.format === "gzip") writeUint32(output, crc);
  if (job.format === "gzip") writeUint32(output, size);
  if (job.format === "zlib") writeBigEndian(output, adler);
  job.emit(output.take());
}

function writeUint32(output: Output, value: number): void {
  output.bits(value & 0xffff, 16);
  output.bits(value >>> 16, 16);
}

function writeBigEndian(output: Output, value: number): void {
  for (const shift of [24, 16, 8, 0]) output.bits((value >> shift) & 0xff, 8);
}

function writeGzipHeader(output: Output, job: Job): void {
  const { text, headerCrc, extra, name, comment, mtime = 0, os = 255 } = job.header ?? {};
  let flags = 0;
  if (text) flags |= 1;
  if (headerCrc) flags |= 2;
  if (extra) flags |= 4;
  if (name) flags |= 8;
  if (comment) flags |= 16;
  for (const byte of [0x1f, 0x8b, 8, flags]) output.bits(byte, 8);
  const seconds: Bits<32> = mtime;
  const system: Bits<8> = os;
  writeUint32(output, seconds);
  output.bits(0, 8);
  output.bits(system, 8);
  if (extra) {
    if (extra.length > 0xffff) throw new RangeError("Too long for XLEN");
    const size: Bits<16> = extra.length;
    output.bits(size, 16);
    for (const byte of extra) output.bits(byte, 8);
  }
  if (name) writeText(output, name);
  if (comment) writeText(output, comment);
  if (headerCrc) output.bits(crc32(Uint8Array.from(output.bytes)) & 0xffff, 16);
}

function writeText(output: Output, text: string): void {
  let at = 0;
  // Any number of characters.
  while (at < text.length) {
    const code = text.charCodeAt(at++);
    if (code < 1 || code > 255) throw new RangeError("Not Latin-1 text");
    output.bits(code, 8);
  }
  output.bits(0, 8);
}

function writeZlibHeader(output: Output, { windowBits = 15, dictionary }: Job): void {
  const cmf = (windowBits - 8) << 4 | 8;
  const flags = dictionary ? 0x20 : 0;
  output.bits(cmf, 8);
  output.bits(flags + 31 - (cmf * 256 + flags) % 31, 8);
  if (dictionary) writeBigEndian(output, adler32(dictionary));
}
