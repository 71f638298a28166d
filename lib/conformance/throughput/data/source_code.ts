import type { Random } from "../../random.ts";
import {
  capitalize,
  chance,
  fillText,
  inventWords,
  pickRanked,
  recurring,
  zipf,
} from "./choice.ts";
import { sentenceWriter, wrapText } from "./prose.ts";

const TYPES = ["string", "number", "boolean", "Uint8Array", "unknown", "string[]", "Promise<void>"];
const OPERATORS = ["===", "+", "!==", "&&", "-", "<", "||", ">", "*", "??", ">=", "&", "<<"];
const CONSTANTS = ["0", "1", "undefined", "true", "false", "null", "[]", '""', "-1", "{}"];
const MAX_NESTING = 4;

/** Commented functions in a language like TypeScript. */
export function sourceCode(random: Random, size: number): Uint8Array<ArrayBuffer> {
  const words = inventWords(random, 3000);
  const word = () => pickRanked(random, words);
  const compound = () => word() + (chance(random, 0.6) ? capitalize(word()) : "");
  const variable = recurring(random, compound, { reuse: 0.88, span: 16 });
  const member = recurring(random, compound, { reuse: 0.75, span: 60 });
  const sentence = recurring(random, sentenceWriter(random), { reuse: 0.15, span: 30 });
  const list = (item: () => string) => Array.from({ length: random.below(4) }, item).join(", ");

  const path = recurring(
    random,
    () => `${chance(random, 0.4) ? "this" : variable()}.${member()}`,
    { reuse: 0.6, span: 30 },
  );
  const operand = (): string => {
    const kind = random.below(20);
    if (kind < 9) return variable();
    if (kind < 14) return path();
    if (kind < 17) return pickRanked(random, CONSTANTS);
    return kind < 19 ? `"${member()}"` : String(zipf(random, 5000));
  };
  const call = () => `${path()}(${list(operand)})`;
  const operation = () => `${operand()} ${pickRanked(random, OPERATORS)} ${operand()}`;
  const expression = () => random.pick([call, call, operand, operation])();
  const statements = [
    () => `const ${variable()} = ${expression()};`,
    () => `${call()};`,
    () => `${path()} = ${expression()};`,
    () => `return ${expression()};`,
    () => `await ${call()};`,
    () => `// ${sentence().slice(0, 70)}`,
    () => `throw new Error("${sentence().slice(0, 50)}");`,
  ];
  const statement = recurring(random, () => pickRanked(random, statements)(), {
    reuse: 0.2,
    span: 60,
  });
  const opener = () =>
    chance(random, 0.75) ? `if (${expression()})` : `for (const ${variable()} of ${path()})`;

  const block = (depth: number): string => {
    const indent = "    ".repeat(depth);
    let lines = "";
    do {
      const nested = depth < MAX_NESTING && chance(random, 0.25);
      lines += indent + (nested ? `${opener()} {\n${block(depth + 1)}${indent}}` : statement());
      lines += "\n";
    } while (chance(random, depth === 1 ? 0.8 : 0.5));
    return lines;
  };
  const type = () => chance(random, 0.7) ? pickRanked(random, TYPES) : capitalize(member());
  return fillText(size, () => {
    const comment = chance(random, 0.6) ? `/**\n${wrapText(sentence(), " * ")} */\n` : "";
    const parameters = list(() => `${variable()}: ${type()}`);
    return `${comment}export function ${compound()}(${parameters}): ${type()} {\n${block(1)}}\n\n`;
  });
}
