/** A table of plain text, which each report lays out in its own way. */
export interface Table {
  title: string;
  /** How to read it. */
  caption?: string;
  header: string[];
  rows: Row[];
  /** How many columns name the row. The others hold figures. */
  labels: number;
}

export interface Row {
  cells: string[];
  /** Sums up the rows before it. */
  summary?: boolean;
}

export const MEAN = "geo. mean";
export const NOT_MEASURED = "-";
export const FAILED = "FAILED";

/** Three significant digits, and all digits of a larger number. */
export function formatFigure(value: number | undefined): string {
  if (value === undefined) return NOT_MEASURED;
  const magnitude = Math.abs(value);
  return value.toFixed(magnitude >= 99.95 ? 0 : magnitude >= 9.995 ? 1 : 2);
}

export function formatRatio(ratio: number | undefined, digits = 2): string {
  return ratio === undefined ? NOT_MEASURED : `${ratio.toFixed(digits)}x`;
}
