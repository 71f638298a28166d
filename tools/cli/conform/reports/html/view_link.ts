import { escapeControls } from "../../../../../lib/format/text.ts";

/** What the matrix shows. The page keeps it in its address, so that it can be shared. */
export interface View {
  /** The name of the implementation that the filters look at. */
  target?: string;
  area?: string;
  outcome?: string;
  /** The cell that is open: the id of its case, and the name of its implementation. */
  case?: string;
  of?: string;
}

export function viewLink(view: View): string {
  // The page knows a name only as it is shown.
  const shown = Object.entries(view).map(([key, value]) => [key, escapeControls(value)]);
  return `#${new URLSearchParams(shown)}`;
}
