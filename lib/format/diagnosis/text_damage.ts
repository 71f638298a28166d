// Whether the input is text, or binary data that was handled as text by accident.
// deno-lint-ignore-file no-control-regex
import { concatBytes } from "../bytes.ts";
import type { Hint } from "../flate_error.ts";
import type { Format } from "../format.ts";
import { decodeLatin1, encodeLatin1, escapeControls, fromBase64, fromHex } from "../text.ts";
import { formatLabel, type Trials } from "./trial.ts";

const SAMPLE_LENGTH = 4096;
/** With less than this of a stream, text in disguise cannot be told from plain text. */
const GLIMPSE_LENGTH = 256;

function lost(cause: string): Hint {
  return { cause, advice: "get the original again, and keep it as bytes all the way" };
}

/** The control characters that ordinary text does without. */
const CONTROLS = /[\x00-\x08\x0b\x0e-\x1a\x1c-\x1f\x7f-\x9f]/;
/** 1f 8b 08, once 8b has become another character, has lost its high bit or was dropped. */
const MANGLED_GZIP = /^\x1f([^\x00-\x7f]|[?\x0b\x1a ]?\x08)/;
/** The same for 78 9c and 78 da. 78 01 and 78 5e stay as they are. */
const MANGLED_ZLIB = /^x([\x01^?]|[^\x00-\x7f])/;

/** The text that `bytes` is, or the text encoding that it went through. */
export function describeText(
  bytes: Uint8Array,
  { trials, isWhole }: { trials: Trials; isWhole: boolean },
): Hint | undefined {
  const sample = bytes.slice(0, SAMPLE_LENGTH);
  const context = { trials, isGlimpse: !isWhole && sample.length < GLIMPSE_LENGTH };
  const utf16 = decodeUtf16(sample, "little") ?? decodeUtf16(sample, "big");
  if (utf16 !== undefined) {
    if (isReadable(utf16)) return describeReadableText(utf16, { ...context, isUtf16: true });
    return lost(
      `This is ${mangledFormat(utf16) ?? "binary"} data that was saved as UTF-16 text, ` +
        "as the > of Windows PowerShell does",
    );
  }
  const utf8 = decodeUtf8(sample);
  if (utf8 !== undefined) {
    return isReadable(utf8) ? describeReadableText(utf8, context) : describeUtf8(utf8, trials);
  }
  // Text in an older encoding has spaces and no controls. Of compressed bytes, one in nine is a
  // control and half are not ASCII, so a short sample has to be mostly ASCII as well.
  const ascii = decodeLatin1(sample).replace(/[\x80-\xff]/g, "");
  const isEnough = sample.length >= (ascii.length >= 0.8 * sample.length ? 16 : 128);
  const isText = isEnough && /[ \n]/.test(ascii) && isReadable(ascii);
  return isText ? describeReadableText(ascii, context) : undefined;
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    // A sample may end inside a character, but in a short one that is most of the evidence.
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: bytes.length >= 16 });
  } catch {
    return undefined;
  }
}

/** UTF-16 shows in its byte-order mark, and in the zero byte that each Latin character has. */
function decodeUtf16(bytes: Uint8Array, order: "little" | "big"): string | undefined {
  const view = new DataView(bytes.buffer);
  const unitAt = (index: number) => view.getUint16(2 * index, order === "little");
  if (bytes.length < 4 || (unitAt(0) !== 0xfeff && unitAt(0) >= 0x100)) return undefined;
  const units = Array.from({ length: bytes.length >> 1 }, (_, index) => unitAt(index));
  const isMarked = units[0] === 0xfeff;
  const text = String.fromCharCode(...units.slice(isMarked ? 1 : 0));
  const latinShare = units.filter((unit) => unit > 0 && unit < 0x100).length / units.length;
  const isMangled = units.length >= 8 && mangledFormat(text) !== undefined;
  const fits = isMarked
    ? latinShare >= 0.2 || !/\p{C}/u.test(text.replace(/\s/g, ""))
    : latinShare >= 0.4 && (isReadable(text) ? units.length >= 4 : isMangled);
  return fits ? text : undefined;
}

function isReadable(text: string): boolean {
  const replaced = text.split("\ufffd").length - 1;
  return text !== "" && !CONTROLS.test(text) && replaced <= text.length / 10;
}

function mangledFormat(text: string): "gzip" | "zlib" | undefined {
  return MANGLED_GZIP.test(text) ? "gzip" : MANGLED_ZLIB.test(text) ? "zlib" : undefined;
}

/** For input that is valid UTF-8, which compressed data hardly ever is, and yet not readable. */
function describeUtf8(text: string, trials: Trials): Hint | undefined {
  const known = mangledFormat(text);
  if (text.includes("\ufffd")) {
    return lost(
      `This is ${known ?? "binary"} data that was read as a UTF-8 string, which replaced ` +
        "bytes with U+FFFD (ef bf bd) for good",
    );
  }
  const wasLatin1 = /[\x80-\xff]/.test(text) && !/[\u0100-\uffff]/.test(text);
  const format = wasLatin1 ? trials.formatOf(encodeLatin1(text)) : undefined;
  if (format) {
    return {
      cause: `This is ${formatLabel(format)} data that was read as Latin-1 and saved as UTF-8 text`,
      advice: "convert it back, as with iconv -f UTF-8 -t LATIN1",
    };
  }
  // A short zlib stream can be ASCII as it is, so there has to be a trace of the conversion.
  const hasTrace = known === "gzip" || /^x\?|[^\x00-\x7f]/.test(text);
  if (!known || !hasTrace || text.length < 8) return undefined;
  return lost(`This is ${known} data that was converted to UTF-8 or ASCII text`);
}

// Text where compressed data was expected: that data in disguise, a server's reply, or just text.

/** What may come before base64: a quote, the start of a data URL, or a line of armour. */
const BEFORE_BASE64 = /^(b?["']|data:[^,]*,|-----.*|begin-base64.*)/;
/** What stands around and between the digits of hex in source code, SQL and logs. */
const AROUND_HEX = /^[^{]*\[\] = |\}[^]*|0x|\\x|[\s,:"'[\]{\\-]/gi;
/** A line of xxd, hexdump or od: an offset, and groups of digits. */
const DUMP_LINE = /^[0-9a-f]{4,16}:?[ \t]+((?:(?:[0-9a-f]{2})+(?: {1,2}|$))+)/gim;
/** 1f 8b as arrays, JSON, string literals and octal dumps show it. */
const SPELLED_GZIP = /\b31, ?("1": ?)?(139|-117),|\\x1f\\x8b|\\037\\213|\\u001f\\u008b|0 105437 /i;
const SPELLED_ZLIB = /^(b?["'])?(x|\\x78)\\(x|u00)(01|9c|da)/i;
const NUMBER_LIST = /^(?:\D{0,40}?|\w+\(\d+\) \[\s*)((?:-?\d{1,3}[\s,;]+){4,}-?\d{0,3})/;
const XML_PROLOGUE = /^(<\?xml[^>]*>\s*)?(<!--[^]*?-->\s*)?/;
const HTML_START = /^<(!doctype\s+html|!do\w*$|htm|head|body|title|meta|script|h1|div|p>|br)/i;
const XML_START = /^<(\?xm|[a-z][\w:]*[ >])/i;
const JSON_START = /^(\{\s*["}]|\[\s*([{["\]]|-?[\d.]+\s*(,|\]\s*$)))/;
const LFS_POINTER = /^version \S+git-lfs/;

interface TextContext {
  trials: Trials;
  /** Whether the text is only the first few bytes of a stream. */
  isGlimpse: boolean;
  isUtf16?: boolean;
}

/** What `text` is, and what to do with it. */
function describeReadableText(
  text: string,
  { trials, isGlimpse, isUtf16 = false }: TextContext,
): Hint {
  const start = text.trimStart();
  const saved = isUtf16 ? ", saved as UTF-16" : "";
  for (const [disguise, read] of [["hex", readHex], ["base64", readBase64]] as const) {
    const format = read(start).map((bytes) => trials.formatOf(bytes)).find(Boolean);
    if (!format) continue;
    return {
      cause: `This is ${formatLabel(format)} data written as ${disguise} text${saved}`,
      advice: `decode the ${disguise} first`,
    };
  }
  const spelled = spelledFormat(start, trials);
  if (spelled) {
    return {
      cause: `This is ${
        formatLabel(spelled)
      } data spelled out as numbers or escapes in text${saved}`,
      advice: "pass the bytes themselves, not a string made from them",
    };
  }

  if (LFS_POINTER.test(start)) {
    return {
      cause: "This is the text of a Git LFS pointer, not the file itself",
      advice: "get that with git lfs pull",
    };
  }

  const checkSource = "check the URL and the status of the response";
  if (HTML_START.test(start.replace(XML_PROLOGUE, ""))) {
    const title = /<title>([^<]{1,80})<\//i.exec(start)?.[1].trim();
    const titled = title ? ` titled "${escapeControls(title)}"` : "";
    return {
      cause: `This is an HTML page${titled}${saved}, perhaps an error page`,
      advice: checkSource,
    };
  }
  const markup = XML_START.test(start) ? "XML" : JSON_START.test(start) ? "JSON" : undefined;
  if (markup) {
    return {
      cause: `This is ${markup} text${saved}, not compressed data`,
      advice: `use it as it is, or if it is an error reply, ${checkSource}`,
    };
  }
  if (isGlimpse) {
    return {
      cause: `It starts like plain text${saved}`,
      advice: "check whether it was ever compressed, or is already decompressed",
    };
  }
  return {
    cause: `This is plain text${saved}, never compressed or already decompressed`,
    advice: "use it as it is",
  };
}

/** The format of the bytes that `text` lists, signed or not, or shows as a string literal. */
function spelledFormat(text: string, trials: Trials): Format | undefined {
  const opening = text.replace(/\s+/g, " ").slice(0, 60);
  if (SPELLED_GZIP.test(opening)) return "gzip";
  if (SPELLED_ZLIB.test(opening)) return "zlib";
  // A typed array that went through JSON has the index before each byte.
  const list = NUMBER_LIST.exec(text.replace(/"\d+":/g, ""))?.[1];
  if (!list) return undefined;
  const bytes = Uint8Array.from(list.match(/-?\d+/g)!, Number);
  const format = trials.formatOf(bytes);
  return format && trials.isConvincing(bytes, format) ? format : undefined;
}

/** What `text` stands for if it is base64, in either alphabet, also escaped for JSON or a URL. */
function readBase64(text: string): Uint8Array[] {
  const digits = text.trimEnd().replace(BEFORE_BASE64, "").replace(/[\r\n]\s*|\\[rn]/g, "")
    .replace(/-|%2b/gi, "+").replace(/_|%2f|\\\//gi, "/");
  const run = /^[a-z0-9+/]{4,}(?=$|[="']|%3d)/i.exec(digits)?.[0];
  return run ? [fromBase64(run.length % 4 === 1 ? run.slice(0, -1) : run)] : [];
}

/** What `text` may stand for if it is hex: a run or a list of digits, or the lines of a dump. */
function readHex(text: string): Uint8Array[] {
  const list = text.replace(AROUND_HEX, "");
  // After 16 bytes come the same as characters, which may look like digits too.
  const rows = Array.from(
    text.matchAll(DUMP_LINE),
    ([, row]) => row.replace(/ /g, "").slice(0, 32),
  );
  const dump = rows.join("");
  // By default hexdump, like od -x, shows little-endian words.
  const swapped = dump.replace(/(..)(..)/g, "$2$1");
  return [list, dump, swapped]
    .filter((digits) => /^[0-9a-f]{4,}$/i.test(digits))
    .map((digits) => fromHex(digits.slice(0, digits.length & ~1)));
}

// Compressed data whose line ends were converted as though it were text.

const LF = 0x0a;
const CR = 0x0d;
/** How many places are tried for one lost CR, back from where the damage showed. */
const PLACES_TO_TRY = 16;

/** How the line ends of `bytes` were changed, if they were. */
export function describeLineEnds(
  bytes: Uint8Array,
  { format, offset, trials }: { format: Format; offset: number; trials: Trials },
): Hint | undefined {
  const census = takeCensus(bytes);
  const mended = findRepair(bytes, { census, format, offset, trials });
  const change = mended ?? findTraces(census);
  if (!change) return undefined;
  const found = mended ? `${change}, and undoing that mends it` : change;
  return {
    cause: `Its line ends were changed (${found}), as by FTP or Git in text mode`,
    advice: "get the original again, and transfer it as binary",
  };
}

interface Census {
  /** How often each byte value occurs. */
  counts: Uint32Array;
  /** How often each byte value comes just before an LF. */
  beforeLf: Uint32Array;
}

function takeCensus(bytes: Uint8Array): Census {
  const counts = new Uint32Array(256);
  const beforeLf = new Uint32Array(256);
  for (let at = 0; at < bytes.length; at++) {
    counts[bytes[at]]++;
    if (bytes[at] === LF && at > 0) beforeLf[bytes[at - 1]]++;
  }
  return { counts, beforeLf };
}

/** The change whose reversal makes the data valid. Only a checksum makes that a proof. */
function findRepair(
  bytes: Uint8Array,
  { census, format, offset, trials }: {
    census: Census;
    format: Format;
    offset: number;
    trials: Trials;
  },
): string | undefined {
  const { [LF]: lfs, [CR]: crs } = census.counts;
  const crlfs = census.beforeLf[CR];
  const mends = (repaired: Uint8Array) => trials.sizeOf(repaired, format) !== undefined;
  // For raw data the bytes themselves must be the evidence, and two CRLF with no lone LF are.
  if (crlfs === lfs && crlfs >= (format === "raw" ? 2 : 1)) {
    if (mends(bytes.filter((byte, at) => byte !== CR || bytes[at + 1] !== LF))) {
      return "LF became CRLF";
    }
  }
  if (format === "raw") return undefined;
  if (lfs === 0 && crs > 0 && mends(bytes.map((byte) => byte === CR ? LF : byte))) {
    return "LF became CR";
  }
  if (crlfs > 0 || lfs === 0) return undefined;
  if (crs === 0 && mends(bytes.map((byte) => byte === LF ? CR : byte))) return "CR became LF";

  let at = offset + 1;
  for (let tried = 0; tried < PLACES_TO_TRY && at > 0 && !trials.exhausted; tried++) {
    at = bytes.lastIndexOf(LF, at - 1);
    if (at < 0) break;
    if (mends(concatBytes([bytes.subarray(0, at), Uint8Array.of(CR), bytes.subarray(at)]))) {
      return "CRLF became LF";
    }
  }
  return undefined;
}

/**
 * The change that the bytes show by themselves, for data that is too long to mend or cannot be.
 * Compressed data is close to random, and each limit leaves chance about one in a million.
 */
function findTraces({ counts, beforeLf }: Census): string | undefined {
  const variety = (tally: Uint32Array, least = 1) => tally.filter((count) => count >= least).length;
  // Text in a stored block has line ends of its own, but not such a variety of bytes.
  if (variety(counts) < 200) return undefined;
  if (counts[LF] >= 3 && beforeLf[CR] === counts[LF]) return "LF became CRLF";
  const isEven = variety(counts, 12) >= 254 && variety(counts) === 255;
  if (isEven && counts[LF] === 0) return "LF became CR, or was removed";
  if (isEven && counts[CR] === 0) return "CR became LF, or was removed";
  const onlyCrIsMissing = beforeLf[CR] === 0 && variety(beforeLf) === 255;
  return onlyCrIsMissing && counts[LF] >= 3000 ? "CRLF became LF" : undefined;
}
