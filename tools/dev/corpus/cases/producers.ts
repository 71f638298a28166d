// Data of ours as real tools wrote it. The expected output is what the tool was given.
import { FORMATS } from "../../../../lib/format/format.ts";
import { idOf, type Producer, PRODUCERS, type Production } from "../producers/commands.ts";
import { COMPLIANT, type Draft, topic, valid, validOffWeb } from "../topic.ts";
import RECORDED from "../producers/recorded.json" with { type: "json" };

function draftOf(producer: Producer, production: Production): Draft {
  const { key, tool } = producer;
  const { name, purpose, command, data, members } = production;
  const id = idOf(producer, production);
  if (!(id in RECORDED)) throw new Error(`Cannot build ${id}: run deno task record:producers`);
  const { version, hex } = RECORDED[id as keyof typeof RECORDED];
  return (members ? validOffWeb : valid)(
    `${key}-${name}`,
    `${tool} ${purpose}.`,
    { bytes: hex, data },
    { producer: { tool, version, command } },
  );
}

export default FORMATS.map((format) =>
  topic(
    { area: "real producers", prefix: `${format}/producer`, section: COMPLIANT[format] },
    PRODUCERS.map((producer) =>
      producer.productions
        .filter((production) => production.format === format)
        .map((production) => draftOf(producer, production))
    ),
  )
);
