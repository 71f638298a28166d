const CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39] };

export type Style = keyof typeof CODES;

/** Styles text for a terminal. Nothing is said by colour alone. */
export type Paint = (style: Style, text: string) => string;

export function painter(color: boolean): Paint {
  return (style, text) => color ? `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m` : text;
}
