import type { InspectionSummary } from "../../../lib/inspect/inspector.ts";
import type { Fault } from "../../../lib/inspect/reference/fault.ts";
import type { DecoderListener } from "../../../lib/inspect/reference/structure.ts";
import type { Printer } from "./printer.ts";

/** One way to print an inspection. It prints as the input goes by, and keeps little. */
export interface View {
  listener: DecoderListener;
  finish(summary: InspectionSummary): void;
}

export interface ViewContext {
  printer: Printer;
  /** Whether to list the blocks, which `symbols` implies. */
  blocks: boolean;
  symbols: boolean;
  /** The fault, which is known by the end of the member that it is in. */
  fault(): Fault | undefined;
}
