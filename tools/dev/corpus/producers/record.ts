// Runs each command of producers.ts that has no recording, and adds its output to recorded.json.
// A recording is never replaced, since the bytes of a case have to stay as they are.
import { recipeBytes } from "../../../../lib/conformance/corpus/recipe.ts";
import { toHex } from "../../../../lib/format/text.ts";
import { idOf, PRODUCERS, type Production } from "./producers.ts";
import RECORDED from "./recorded.json" with { type: "json" };

const SAMPLE_TIME = new Date("2020-02-02T02:02:02Z");

async function shell(command: string, cwd?: string): Promise<Uint8Array> {
  const { success, stdout } = await new Deno.Command("sh", {
    args: ["-c", command],
    cwd,
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`Cannot record: ${command} failed`);
  return stdout;
}

async function produce({ command, data }: Production): Promise<string> {
  const folder = await Deno.makeTempDir();
  try {
    await Deno.writeFile(`${folder}/sample.txt`, recipeBytes(data));
    await Deno.utime(`${folder}/sample.txt`, SAMPLE_TIME, SAMPLE_TIME);
    return toHex(await shell(command, folder));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

const recordings: Record<string, { version: string; hex: string }> = { ...RECORDED };
for (const producer of PRODUCERS) {
  for (const production of producer.productions) {
    const id = idOf(producer, production);
    if (id in recordings) continue;
    const about = new TextDecoder().decode(await shell(`${producer.versionCommand} 2>&1`));
    recordings[id] = { version: /\d+(\.\d+)+/.exec(about)![0], hex: await produce(production) };
    console.log(`Recorded ${id} with ${producer.tool} ${recordings[id].version}`);
  }
}
await Deno.writeTextFile(
  new URL("recorded.json", import.meta.url),
  `${JSON.stringify(recordings, null, 2)}\n`,
);
