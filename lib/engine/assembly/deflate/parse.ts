// Turns the segment into tokens, a stretch at a time, with the parser of its level.
//
// Within a stretch, linking and parsing take turns in batches. After each batch, a match of the
// greatest length is followed as far as it goes. Such a repeat is written with no search, and most
// of it is never linked. So runs and periodic data cost little more than reading them, and the
// parsers' own loops need no test for them.
import { MAX_MATCH, MIN_MATCH } from "../alphabets";
import { addBlock, clearBlocks } from "./blocks";
import {
  extendChains,
  LONG_PREFIX,
  LOOKAHEAD,
  MAX_PREFIX,
  shortLink,
  skipChains,
  startChains,
} from "./chains";
import { type Effort, Parser } from "./levels";
import { GREEDY_PREFIX, parseGreedy, parseQuick, startQuick } from "./parse_fast";
import { parseLazy } from "./parse_lazy";
import { parseOptimal } from "./parse_optimal";
import { forgetPrices, learnLiteralCost, learnPrices } from "./prices";
import { parse, repeatLength, STRETCH } from "./segment";
import {
  HISTOGRAM_SIZE,
  isLongestMatch,
  putLiteral,
  putLongestMatches,
  TALLY,
  tokenDistance,
  TOKENS,
} from "./tokens";

/** A batch is this long after a repeat, since another may be near, and then doubles. */
const SHORTEST_BATCH: u32 = 128;
const LONGEST_BATCH: u32 = 2048;
let batch: u32 = 0;

/** Prepares the match finder for a segment that is not a message. */
export function startMatchFinder(parser: Parser): void {
  if (parser == Parser.Quick) return startQuick();
  const letters = parse().end - parse().first < SHORTEST_SAMPLED ? 256 : countLetters();
  // With few letters, short prefixes are all alike, and a chain would list most of the window.
  if (parser == Parser.Greedy) startChains(letters <= 2 ? 10 : letters <= 4 ? 6 : GREEDY_PREFIX, 0);
  else if (letters <= 2) startChains(8, MAX_PREFIX);
  else startChains(parser == Parser.Lazy && isMostlyAscii() ? 4 : 3, LONG_PREFIX);
}

export function startParse(): void {
  parse().at = parse().first;
  parse().token = TOKENS;
  batch = LONGEST_BATCH;
  clearBlocks();
  forgetPrices();
}

/** Parses a stretch and leaves a block for it. A repeat can make it longer than STRETCH. */
export function parseStretch(effort: Effort): void {
  const end = parse().end;
  // A match that starts before this is still long enough when it is cut at the end.
  const matchesEnd = end - MIN_MATCH;
  const stop = min(parse().at + STRETCH, matchesEnd);
  const parser = effort.parser;
  if (parser == Parser.Optimal && parse().at == parse().first) learnFirstPrices(stop, effort);
  // The optimal parser chooses badly at the end of a batch, so its batches are long.
  const longestBatch = parser == Parser.Optimal ? STRETCH : LONGEST_BATCH;
  while (parse().at < stop) {
    parseBatch(min(parse().at + batch, stop), effort);
    batch = followRepeat(parser) ? SHORTEST_BATCH : min(2 * batch, longestBatch);
  }
  if (parse().at >= matchesEnd) {
    for (; parse().at < end; parse().token += 4) putLiteral(parse().token, load<u8>(parse().at++));
  } else if (parser == Parser.Lazy) {
    learnLiteralCost();
  } else if (parser == Parser.Optimal) {
    learnPrices();
  }
  addBlock(parse().at, parse().token);
}

function parseBatch(stop: usize, effort: Effort): void {
  const parser = effort.parser;
  if (parser == Parser.Quick) return parseQuick(stop);
  linkFor(stop);
  if (parser == Parser.Greedy) parseGreedy(stop);
  else if (parser == Parser.Lazy) parseLazy(stop, effort);
  else parseOptimal(stop, effort);
}

/** Links are read as far as the byte after the last match. */
// @inline
function linkFor(stop: usize): void {
  extendChains(min(stop + LOOKAHEAD, parse().end));
}

/** If the last token is a longest match, adds as many more of them as the data allows. */
function followRepeat(parser: Parser): bool {
  const at = parse().at;
  const last = load<u32>(parse().token - 4);
  if (!isLongestMatch(last) || at + MAX_MATCH > parse().end) return false;
  // The first match of a run often points to an earlier run. A nearer distance costs fewer bits.
  const far = tokenDistance(last);
  let distance = min(parser == Parser.Quick ? 1 : shortLink(at), far);
  let length = repeatLength(at, distance);
  if (length < MAX_MATCH) length = repeatLength(at, distance = far);
  const count = length / MAX_MATCH;
  if (count == 0) return false;
  putLongestMatches(parse().token, count, distance);
  parse().token += 4 * count;
  parse().at += MAX_MATCH * count;
  // The last period has every string of the repeat, and is the nearest place to find it.
  skipChains(parse().at - distance);
  return true;
}

/** The first stretch has none before it, so it is parsed once for its prices alone. */
function learnFirstPrices(stop: usize, effort: Effort): void {
  linkFor(stop);
  parseLazy(stop, effort);
  learnPrices();
  memory.fill(TALLY, 0, HISTOGRAM_SIZE);
  parse().at = parse().first;
  parse().token = TOKENS;
}

// What kind of data the segment has is judged from 16 bytes in every SAMPLE_STEP.
const SAMPLE_STEP: usize = 1024 + 16;
/** In less data, no chain is long. */
const SHORTEST_SAMPLED: usize = 4096;

/** A match of three bytes seldom pays in ASCII text, where looking for one hides longer ones. */
function isMostlyAscii(): bool {
  let sampled: u32 = 0;
  let others: u32 = 0;
  const step = min(SAMPLE_STEP, max<usize>(16, (parse().end - parse().first) >> 6));
  for (let at = parse().first; at + 16 <= parse().end; at += step, sampled += 16) {
    // Signed, so that bytes from 0x80 on count with the control characters before tab.
    others += popcnt(i8x16.bitmask(i8x16.lt_s(v128.load(at), i8x16.splat(9))));
  }
  return others * 8 <= sampled;
}

/** The size of the alphabet, up to 5, of the samples that are not runs. */
function countLetters(): u32 {
  let letters: u32 = 0;
  let count: u32 = 0;
  for (let at = parse().first; at + 17 <= parse().end; at += SAMPLE_STEP) {
    if (!v128.any_true(v128.xor(v128.load(at), v128.load(at + 1)))) continue;
    for (let index: usize = 0; index < 16; index++) {
      const byte = load<u8>(at + index);
      const places = i8x16.bitmask(i8x16.eq(i32x4.splat(letters), i8x16.splat(byte)));
      if (places & ((1 << count) - 1)) continue;
      if (++count > 4) return count;
      letters = (letters << 8) | byte;
    }
  }
  return count > 0 ? count : 256;
}
