// `deno test --doc` runs the programs of the page. Here its WebSocket code meets a real peer.
import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { constants, deflateRawSync } from "node:zlib";
import { assertFails, bytesOf, fromHex, sampleData } from "../support/codec.ts";
import { blocksOf } from "../support/recipes.ts";
import { systemTest } from "../support/system.ts";

const PAGE = "docs/recipes.md";

function importWebSocketRecipe(folder: string) {
  const source = blocksOf(PAGE, "ts").find((block) => block.includes("createSender"))!;
  Deno.writeTextFileSync(`${folder}/recipe.ts`, source);
  return import(`file://${folder}/recipe.ts`);
}

/** Opens a WebSocket by hand, since no client gives access to compressed payloads. */
async function connect(port: number, extension: string) {
  const socket = await Deno.connect({ hostname: "127.0.0.1", port });
  const writer = socket.writable.getWriter();
  async function take(length: number) {
    const bytes = Buffer.alloc(length);
    for (let at = 0; at < length;) {
      const count = await socket.read(bytes.subarray(at));
      assert(count !== null, "The peer has closed the connection");
      at += count;
    }
    return bytes;
  }
  await writer.write(bytesOf(
    "GET / HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n" +
      `Sec-WebSocket-Key: ${btoa("sixteen bytes...")}\r\nSec-WebSocket-Version: 13\r\n` +
      `Sec-WebSocket-Extensions: ${extension}\r\n\r\n`,
  ));
  let response = "";
  while (!response.endsWith("\r\n\r\n")) response += await take(1);
  assert(response.includes("permessage-deflate"), response);
  // FIN, RSV1 for "compressed", and the opcode of binary data.
  const FIRST_BYTE = 0xc2;
  return {
    async exchange(payload: Uint8Array) {
      const { length } = payload;
      const size = length < 126 ? [0x80 | length] : [0x80 | 126, length >> 8, length & 255];
      // A mask of zeros leaves the payload as it is.
      await writer.write(bytesOf([FIRST_BYTE, ...size, 0, 0, 0, 0], payload));
      const [first, short] = await take(2);
      assertEquals(first, FIRST_BYTE);
      return await take(short < 126 ? short : (await take(2)).readUint16BE());
    },
    [Symbol.dispose]: () => socket.close(),
  };
}

systemTest("the WebSocket recipe talks to the ws package in both directions", async (folder) => {
  const { createSender, createReceiver } = await importWebSocketRecipe(folder);
  const { WebSocketServer } = await import("npm:ws@^8");
  const perMessageDeflate = { threshold: 0 };
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, perMessageDeflate });
  const heard: Uint8Array[] = [];
  // deno-lint-ignore no-explicit-any
  server.on("connection", (peer: any) =>
    peer.on("message", (message: Uint8Array) => {
      heard.push(new Uint8Array(message));
      peer.send(message);
    }));
  await once(server, "listening");
  const text = sampleData("prose", 3000);
  const messages = [bytesOf(), text, bytesOf(), bytesOf(), text, sampleData("json", 99_999), text];
  const agreements = [
    ["", {}],
    ["; client_no_context_takeover; server_no_context_takeover", { keepsContext: false }],
    ["; client_max_window_bits=8", { windowBits: 8 }],
  ] as const;
  try {
    for (const [parameters, options] of agreements) {
      using client = await connect(server.address().port, `permessage-deflate${parameters}`);
      const [send, receive] = [createSender(options), createReceiver(options)];
      const payloads = messages.map((message) => send(message));
      for (const [index, payload] of payloads.entries()) {
        assertEquals(receive(await client.exchange(payload)), messages[index]);
      }
      assertEquals(heard.splice(0), messages);
      assertEquals(payloads[4].length < 100, parameters === "", "A repeat is short in a context");
    }
  } finally {
    await new Promise((resolve) => server.close(resolve));
  }
});

systemTest("the WebSocket recipe takes final blocks, and limits each message", async (folder) => {
  const { createReceiver } = await importWebSocketRecipe(folder);
  const text = sampleData("prose", 1000);
  const final = deflateRawSync(text);
  const finishFlush = constants.Z_SYNC_FLUSH;
  const repeat = deflateRawSync(text, { dictionary: text, finishFlush }).subarray(0, -4);
  const receive = createReceiver({ maxMessageLength: 2000 });
  // The example of RFC 7692 section 7.2.3.4.
  assertEquals(receive(fromHex("f348cdc9c9070000")), bytesOf("Hello"));
  for (const payload of [bytesOf(final, [0]), repeat, final, repeat]) {
    assertEquals(receive(payload), text);
  }
  assertEquals(receive(bytesOf(final, repeat)), bytesOf(text, text));
  assertFails(() => receive(bytesOf(final, final, repeat)), "limit_exceeded");
});
