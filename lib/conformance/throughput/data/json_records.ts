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
import { sentenceWriter } from "./prose.ts";

const STATES = ["delivered", "shipped", "pending", "cancelled", "returned"];
const CURRENCIES = ["USD", "EUR", "GBP", "JPY", "CHF"];

/** Records as a web service sends them: fixed keys, counters, dates, hashes and a little text. */
export function jsonRecords(random: Random, size: number): Uint8Array<ArrayBuffer> {
  const words = inventWords(random, 2000);
  const word = () => pickRanked(random, words);
  const sentence = sentenceWriter(random);
  const customer = recurring(random, () => {
    const [first, last] = [word(), word()];
    return {
      id: random.below(1_000_000),
      name: `${capitalize(first)} ${capitalize(last)}`,
      email: `${first}.${last}@example.com`,
      verified: chance(random, 0.8),
      address: { city: capitalize(word()), postal_code: String(10_000 + random.below(90_000)) },
    };
  }, { reuse: 0.4, span: 200 });
  const product = recurring(random, () => ({
    title: `${capitalize(word())} ${word()}`,
    category: words[zipf(random, 20)],
    unit_price: (100 * zipf(random, 400) + 99) / 100,
  }), { reuse: 0.7, span: 200 });

  let id = 100_000;
  let time = Date.UTC(2024, 0, 1);
  return fillText(size, () =>
    JSON.stringify({
      id: id += 1 + zipf(random, 8),
      etag: random.next().toString(16),
      created_at: new Date(time += random.below(90_000)).toISOString(),
      status: pickRanked(random, STATES),
      currency: pickRanked(random, CURRENCIES),
      customer: customer(),
      items: Array.from(
        { length: 1 + zipf(random, 5) },
        () => ({ ...product(), quantity: 1 + zipf(random, 6) }),
      ),
      tags: Array.from({ length: random.below(3) }, () => words[zipf(random, 40)]),
      comment: chance(random, 0.2) ? sentence() : null,
    }) + "\n");
}
