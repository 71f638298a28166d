// Input that people take for compressed data, each with the words that have to explain it.
import { Buffer } from "node:buffer";
import { bytesOf, deflate, fixed, match, stored } from "../../../../lib/assembler/mod.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import type { Format } from "../../../../lib/format/format.ts";
import { uint16LE } from "../../../../lib/format/bytes.ts";
import { decodeLatin1, fromHex, toBase64, toHex } from "../../../../lib/format/text.ts";
import { compress, Compressor } from "../../../../mod.ts";

interface WrongInput {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
  says: string;
  /** What it is read as, if not by its header. */
  format?: Format;
}

const TEXT = sampleData("prose", 20_000);
const [GZIP, ZLIB, RAW] = (["gzip", "zlib", "raw"] as const)
  .map((format) => compress(TEXT, { format, engine: "pako" }));
const NOISE = new Random(1).bytes(60);

const utf8 = (text: string) => new TextEncoder().encode(text);
const utf16 = (text: string) => bytesOf(Buffer.from(text, "utf16le"));
const utf16be = (text: string) => bytesOf(Buffer.from(text, "utf16le").swap16());
const asString = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
const replaced = (bytes: Uint8Array, from: string, to: string) =>
  bytesOf(decodeLatin1(bytes).replaceAll(from, to));
const storing = (text: string) => compress(text, { level: 0 });

function flushed() {
  const compressor = new Compressor();
  return bytesOf(compressor.push(TEXT), compressor.flush());
}

const DEFLATE64 = deflate([
  stored(new Random(1).bytes(40_000)),
  fixed([{ ...match(3, 1), distance: { symbol: 30, extra: 5, extraBits: 14 } }]),
]).bytes;

/** A local header with a name of 5 bytes and an extra field of 4, so the data starts at 39. */
export function zipEntry(method: number, flags = 0) {
  const fields = [...uint16LE(flags), ...uint16LE(method), ...new Uint8Array(16), 5, 0, 4, 0];
  return bytesOf("PK\x03\x04\x14\0", fields, "a.txt", "XX\0\0", RAW, "PK\x01\x02");
}

// deno-fmt-ignore
const ROWS: [name: string, bytes: Uint8Array<ArrayBuffer>, says: string, format?: Format][] = [
  ["ZIP", zipEntry(8), "ZIP archive whose first entry has method 8 (DEFLATE) and starts at byte 39"],
  ["ZIP read as raw", zipEntry(8), "ZIP archive", "raw"],
  ["Deflate64", zipEntry(9), "method 9 (Deflate64) and starts at byte 39: no DEFLATE decoder"],
  ["stored ZIP", zipEntry(0), "method 0 (stored)"],
  ["encrypted ZIP", zipEntry(8, 1), "an encrypted ZIP archive"],
  ["empty ZIP", bytesOf("PK\x05\x06", new Uint8Array(18)), "an empty ZIP archive"],
  ["zstd", bytesOf(fromHex("28b52ffd"), NOISE), "zstd -d"],
  ["zstd read as zlib", bytesOf(fromHex("28b52ffd"), NOISE), "zstd -d", "zlib"],
  ["xz", bytesOf("\xfd7zXZ\0", NOISE), "xz -d"],
  ["bzip2", bytesOf("BZh91AY&SY", NOISE), "bzip2 -d"],
  [".Z", bytesOf(fromHex("1f9d90"), NOISE), "a .Z file"],
  [".Z read as gzip", bytesOf(fromHex("1f9d90"), NOISE), "a .Z file", "gzip"],
  ["LZ4", bytesOf(fromHex("04224d18"), NOISE), "lz4 -d"],
  ["7z", bytesOf(fromHex("377abcaf271c"), NOISE), "7z x"],
  ["tar", bytesOf("a", new Uint8Array(256), "ustar\0", new Uint8Array(249)), "tar -xf"],
  ["zeros", new Uint8Array(100), "zeros"],

  ["plain text", TEXT, "This is plain text"],
  ["a word", utf8("hello"), "plain text"],
  ["text that starts like zlib", utf8("x = 1\ny = 2\nprint(x + y)\n"), "plain text"],
  ["text read as raw", TEXT, "This is plain text", "raw"],
  ["Japanese in UTF-8", utf8("日本語のテキスト\n"), "plain text"],
  ["text in Latin-1", bytesOf("Un caf\xe9, s'il vous pla\xeet"), "plain text"],
  ["text in Windows-1251", bytesOf("\xcf\xf0\xe8\xe2\xe5\xf2 \xec\xe8\xf0\n".repeat(20)), "plain text"],
  ["text in UTF-16", utf16("\ufeffhello, world"), "plain text, saved as UTF-16"],
  ["base64 of something else", utf8(btoa("hello, world, and all")), "plain text"],
  ["HTML", utf8("\n<!DOCTYPE html><title>404 Not Found</title>"), 'HTML page titled "404 Not Found"'],
  ["HTML with a control", utf8("<html><title>a\x1b[2J</title>"), 'titled "a\\x1b[2J"'],
  ["XML", utf8('<?xml version="1.0"?><Error>AccessDenied</Error>'), "This is XML"],
  ["JSON", utf8('\ufeff{ "error": "Forbidden" }'), "This is JSON"],
  ["a Git LFS pointer", utf8("version https://git-lfs.github.com/spec/v1\n"), "git lfs pull"],

  ["zlib read as gzip", ZLIB, "This is zlib data: decode it with", "gzip"],
  ["raw read as gzip", RAW, "This is raw DEFLATE data", "gzip"],
  ["gzip read as zlib", GZIP, "This is gzip data: decode it with", "zlib"],
  ["raw read as zlib", RAW, "This is raw DEFLATE data", "zlib"],
  ["gzip read as raw", GZIP, "This is gzip data: decode it with", "raw"],
  ["zlib read as raw", ZLIB, "This is zlib data: decode it with", "raw"],
  ["raw without a format", fromHex("4bcbcf0700"), "This is raw DEFLATE data"],

  ["gzip in base64", utf8(toBase64(GZIP).replace(/.{76}/g, "$&\r\n")), "gzip data written as base64"],
  ["zlib in base64url", utf8(Buffer.from(ZLIB).toString("base64url")), "zlib data written as base64"],
  ["raw in base64", utf8(toBase64(RAW)), "raw DEFLATE data written as base64"],
  ["a data URL", utf8(`data:application/gzip;base64,${toBase64(GZIP)}`), "written as base64"],
  ["gzip in hex", utf8(`${toHex(GZIP)}\n`), "gzip data written as hex"],
  ["zlib in spaced hex", utf8(toHex(ZLIB, " ").toUpperCase()), "zlib data written as hex"],
  ["a hex dump", utf8("00000000: 1f8b 0800 0000 0000  ........\n"), "gzip data written as hex"],
  ["a list of numbers", utf8(String(GZIP)), "gzip data spelled out"],
  ["zlib as numbers", utf8(String(ZLIB)), "zlib data spelled out as numbers"],
  ["short zlib as signed numbers", utf8("[120, -100, 75, -53, -49, 7, 0, 2, -126, 1, 69]"), "zlib data spelled"],
  ["zlib as a typed array in JSON", utf8(JSON.stringify(ZLIB)), "zlib data spelled out"],
  ["raw as a Buffer in JSON", utf8(JSON.stringify(Buffer.from(RAW))), "raw DEFLATE data spelled"],
  ["zlib as Python shows it", utf8("b'x\\x9cK\\xcb\\xcf\\x07'"), "zlib data spelled out"],
  ["numbers that are no stream", utf8("120,1,5,17,200,3,99,4\n"), "plain text"],

  ["gzip through UTF-8", utf8(asString(GZIP)), "gzip data that was read as a UTF-8 string"],
  ["zlib through UTF-8", utf8(asString(ZLIB)), "zlib data that was read as a UTF-8 string"],
  ["gzip through Latin-1", utf8(decodeLatin1(GZIP)), "read as Latin-1 and saved as UTF-8"],
  ["gzip through ASCII", GZIP.map((byte) => byte < 128 ? byte : 63), "converted to UTF-8 or ASCII"],
  ["gzip in UTF-16", utf16(`\ufeff${asString(GZIP)}`), "gzip data that was saved as UTF-16"],
  ["gzip in unmarked UTF-16BE", utf16be(decodeLatin1(GZIP)), "gzip data that was saved as UTF-16"],
  ["gzip with LF as CRLF", replaced(GZIP, "\n", "\r\n"), "LF became CRLF, and undoing that mends it"],
  ["zlib with LF as CRLF", replaced(ZLIB, "\n", "\r\n"), "LF became CRLF"],
  ["gzip with CRLF as LF", replaced(storing("a\r\nb\nc"), "\r\n", "\n"), "CRLF became LF"],
  ["gzip with LF as CR", replaced(GZIP, "\n", "\r"), "LF became CR"],

  ["a damaged signature", bytesOf(GZIP.with(1, 0), GZIP), "gzip data with a damaged signature"],
  ["a byte-order mark", bytesOf("\xef\xbb\xbf", GZIP), "at byte 3, after a UTF-8 byte-order mark"],
  ["a whole response", bytesOf("HTTP/1.1 200 OK\r\n\r\n", GZIP), "at byte 19, after the headers"],
  ["a length before gzip", bytesOf([5, 0, 0, 0], compress("hello")), "starts after 4 bytes, which hold"],
  ["a length before zlib", bytesOf([0, 0, 0x4e, 0x20], ZLIB), "zlib stream starts after 4 bytes"],
  ["a length before raw", bytesOf([3, 0, 0, 0], fromHex("4bcbcf0700")), "starts after 4 bytes", "raw"],
  ["a word before zlib", bytesOf("ZLIB1", ZLIB), "A zlib header follows at byte 5"],
  ["gzip without its high bits", GZIP.map((byte) => byte & 127), "converted to UTF-8 or ASCII"],
  ["a stream that was only flushed", flushed(), "It ends at a flush"],
  ["a match of Deflate64", DEFLATE64, "looks like Deflate64", "raw"],
  ["a line end after the end", bytesOf(GZIP, "\n"), "What follows is a line end"],
  ["a second zlib stream", bytesOf(ZLIB, ZLIB), "another zlib stream"],
  ["a member after padding", bytesOf(GZIP, [0], GZIP), "another gzip member"],
];

export const WRONG_INPUTS: WrongInput[] = ROWS.map(([name, bytes, says, format]) => ({
  name,
  bytes,
  says,
  format,
}));
