// The two ways in which `inspect` shows members as text.
import { NO_BYTES } from "../../../lib/format/bytes.ts";
import { memberName } from "../../../lib/format/format.ts";
import {
  annotateData,
  annotateHeader,
  annotateTrailer,
  type Annotation,
} from "../../../lib/inspect/annotate.ts";
import type { Fault } from "../../../lib/inspect/reference/fault.ts";
import type {
  DecodedBlock,
  DecodedMember,
  DecoderListener,
} from "../../../lib/inspect/reference/structure.ts";
import { blockFoot, blockHead, symbolLine } from "./disassembly.ts";
import { hexRows } from "./hex_view.ts";
import { MemberTable } from "./member_table.ts";
import type { View, ViewContext } from "./view.ts";

/** The overview has the hex view of this many members, and of a damaged one. */
const MEMBERS_IN_HEX = 3;

/** A table of all members, and then the hex view of a few. */
export function overview({ printer, fault }: ViewContext): View {
  const table = new MemberTable(printer);
  const chosen: DecodedMember[] = [];
  return {
    listener: {
      memberEnd(member) {
        table.add(member);
        if (member.number <= MEMBERS_IN_HEX || member.end === undefined) chosen.push(member);
      },
    },
    finish({ memberCount }) {
      table.flush();
      if (memberCount > 0) printer.lines([""]);
      for (const member of chosen) {
        printer.lines([...head(member, fault()), ...data(member), ...foot(member, fault())]);
      }
      if (memberCount > chosen.length) {
        printer.lines(["Add --hex for the header and trailer of every member.", ""]);
      }
    },
  };
}

/** Every member in the order of the input, down to its blocks or symbols if they are wanted. */
export function listing({ printer, blocks, symbols, fault }: ViewContext): View {
  let block: DecodedBlock;
  // A block's tables come after its start, so its head waits for its first symbol or its end.
  let isHeadDue = false;
  const printHeadIfDue = () => {
    if (isHeadDue) printer.lines(blockHead(block));
    isHeadDue = false;
  };
  const listener: DecoderListener = {
    memberStart: (member) => printer.lines(head(member)),
    memberEnd(member) {
      if (!member.header) printer.lines(head(member, fault()));
      printer.lines([...blocks ? [] : data(member), ...foot(member, fault())]);
    },
  };
  if (blocks) {
    listener.blockStart = (started) => {
      block = started;
      isHeadDue = true;
    };
    listener.blockEnd = () => {
      printHeadIfDue();
      printer.lines([blockFoot(block)]);
    };
  }
  if (symbols) {
    listener.symbol = (symbol) => {
      printHeadIfDue();
      printer.write(`${symbolLine(symbol, block)}\n`);
    };
  }
  return { listener, finish() {} };
}

function head(member: DecodedMember, fault?: Fault): string[] {
  const rows = rowsOf(annotateHeader(member, fault), member.headerBytes);
  return [memberName(member.format, member.number), ...rows];
}

function data(member: DecodedMember): string[] {
  return rowsOf(annotateData(member), NO_BYTES);
}

function foot(member: DecodedMember, fault?: Fault): string[] {
  return [...rowsOf(annotateTrailer(member, fault), member.trailerBytes), ""];
}

/** `bytes` starts at the first of `fields`. */
function rowsOf(fields: Annotation[], bytes: Uint8Array): string[] {
  return fields.flatMap((field) => hexRows(field, bytes.subarray(field.start - fields[0].start)));
}
