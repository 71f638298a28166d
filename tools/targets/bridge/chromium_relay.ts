// A process that carries messages between its standard streams and a bridge in an empty Chromium page.
import type { Browser } from "npm:playwright-core@^1";
import { fromBase64, toBase64 } from "../../../lib/format/text.ts";
import { print } from "../process/child.ts";
import { adaptWebStreams } from "../adapters/runtime_apis.ts";
import { type Channel, javaScriptBridge } from "./javascript_bridge.ts";

export const RELAY_URL = import.meta.url;

/** Starts the headless browser at `executablePath`, cut off from the network. */
export async function launchChromium(
  executablePath: string,
  args: string[] = [],
): Promise<Browser> {
  const { chromium } = await import("npm:playwright-core@^1");
  // With no name resolved, not even the browser's own services reach the network.
  return chromium.launch({
    executablePath,
    args: [...args, "--host-resolver-rules=MAP * ~NOTFOUND"],
  });
}

export async function main(executablePath: string): Promise<never> {
  const browser = await launchChromium(executablePath, ["--enable-features=SharedArrayBuffer"]);
  const page = await browser.newPage();
  const input = Deno.stdin.readable.getReader();
  await page.exposeFunction("receiveBase64", async () => {
    const { value } = await input.read();
    return value && toBase64(value);
  });
  await page.exposeFunction("sendBase64", (texts: string[]) => {
    for (const text of texts) print(fromBase64(text));
  });
  page.on("pageerror", (error) => {
    throw error;
  });
  const channel = `(${pageChannel})(${JSON.stringify(browser.version())})`;
  await page.evaluate(`${javaScriptBridge()}((${adaptWebStreams})(), ${channel})`);
  await browser.close();
  return Deno.exit(0);
}

declare function receiveBase64(): Promise<string | undefined>;
declare function sendBase64(texts: string[]): Promise<void>;

/** Runs in the page. A trip out of it takes milliseconds, so replies share one where they can. */
function pageChannel(version: string): Channel {
  let batch: string[] = [];
  let waiting = 0;

  async function* input(): AsyncGenerator<Uint8Array> {
    for (let text; (text = await receiveBase64());) {
      const characters = atob(text);
      const bytes = new Uint8Array(characters.length);
      for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
      yield bytes;
    }
  }

  async function flush(): Promise<void> {
    const texts = batch;
    [batch, waiting] = [[], 0];
    if (texts.length > 0) await sendBase64(texts);
  }

  async function send(bytes: Uint8Array): Promise<void> {
    if (batch.length === 0) setTimeout(flush);
    for (let at = 0; at < bytes.length; at += 16384) {
      batch.push(btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 16384))));
    }
    if ((waiting += bytes.length) > 2 ** 20) await flush();
  }

  return { version, input: input(), send };
}
