// HTML, SVG and XML in which whatever is inserted stays text, unless it is `Markup` already.
import { escapeControls } from "../../../lib/format/text.ts";

export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template tag. Lists are joined, and `false` and `undefined` leave nothing. */
export function markup(literals: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(
    literals.reduce((source, literal, i) => source + sourceOf(values[i - 1]) + literal),
  );
}

/** Makes an element. Its attributes are left out where `false` or `undefined`. */
export function element(
  name: string,
  attributes: Record<string, string | number | false | undefined>,
  ...children: Content[]
): Markup {
  const list = Object.entries(attributes).map(([key, value]) =>
    value !== false && value !== undefined && markup` ${key}="${value}"`
  );
  return markup`<${name}${list}>${children}</${name}>`;
}

function sourceOf(content: Content): string {
  if (content === false || content === undefined) return "";
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(sourceOf).join("");
  return escapeControls(String(content)).replace(/[&<>"']/g, (found) => ENTITIES[found]);
}

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};
