import type { Random } from "../../random.ts";
import { capitalize, chance, fillText, inventWords, pickRanked, recurring } from "./choice.ts";

const DETERMINERS = "the a this that its their each an some no any all his her our these one";
const PREPOSITIONS = "of in to for with on by from at as into about after between without under";
const AUXILIARIES = "is,was,are,has,can be,will,may,have been,is not,would,must be,does not,had";
const CONJUNCTIONS = "and but which that or when if so because while although where";
const PRONOUNS = "it you they we he she there I";
const LINE_WIDTH = 76;

/** Makes sentences with the grammar words of English, whose topic drifts. */
export function sentenceWriter(random: Random): () => string {
  const from = (choices: string[]) => () => pickRanked(random, choices);
  const [determiner, preposition, conjunction, pronoun] = [
    DETERMINERS,
    PREPOSITIONS,
    CONJUNCTIONS,
    PRONOUNS,
  ].map((list) => from(list.split(" ")));
  const auxiliary = from(AUXILIARIES.split(","));
  const noun = recurring(random, from(inventWords(random, 8000)), { reuse: 0.35, span: 30 });
  const verb = from(inventWords(random, 1500));
  const adjective = from(inventWords(random, 2000));
  const sometimes = (probability: number, words: () => string) =>
    chance(random, probability) ? ` ${words()}` : "";

  const thing = recurring(
    random,
    () => `${determiner()}${sometimes(0.4, adjective)} ${noun()}${sometimes(0.15, noun)}`,
    { reuse: 0.2, span: 60 },
  );
  const place = recurring(random, () => `${preposition()} ${thing()}`, { reuse: 0.1, span: 100 });
  const clause = () =>
    `${chance(random, 0.35) ? pronoun() : thing()}${sometimes(0.6, auxiliary)} ${verb()}` +
    sometimes(0.6, thing) + sometimes(0.6, place) + sometimes(0.2, place);
  return () => {
    let sentence = capitalize(clause());
    while (chance(random, 0.4)) sentence += `, ${conjunction()} ${clause()}`;
    return sentence + (chance(random, 0.05) ? ` (${random.below(2000)}).` : ".");
  };
}

/** Breaks `text` into lines that each start with `prefix`. */
export function wrapText(text: string, prefix = ""): string {
  return text.replace(new RegExp(`(.{1,${LINE_WIDTH}})(?: |$)`, "g"), `${prefix}$1\n`);
}

/** Paragraphs of English-like text. */
export function prose(random: Random, size: number): Uint8Array<ArrayBuffer> {
  const sentence = sentenceWriter(random);
  return fillText(
    size,
    () => `${wrapText(Array.from({ length: 1 + random.below(7) }, sentence).join(" "))}\n`,
  );
}
