import { escapeControls } from "../../../lib/format/text.ts";

/** Makes `text` show as itself in GitHub's Markdown: no markup, link, table edge or new line. */
export function escapeMarkdown(text: string): string {
  return escapeControls(text).trim().replace(
    /[\\`*_[\]<>|~&#$@]|:(?=\/\/|[\w+-]+:)|(?<=www)\.|^[-+=]|(?<=^\d+)[.)](?= |$)/gi,
    "\\$&",
  );
}

/** Shows `text` as inline code, outside a table. */
export function markdownCode(text: string): string {
  const code = escapeControls(text);
  const longestRun = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longestRun + 1);
  return longestRun === 0 ? `\`${code}\`` : `${fence} ${code} ${fence}`;
}

/** A table of cells that are Markdown already. All but the first `labels` columns align right. */
export function markdownTable([header, ...rows]: string[][], labels = 1): string {
  const rule = header.map((_, column) => column < labels ? "---" : "---:");
  return [header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
