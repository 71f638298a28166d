import { assertEquals } from "@std/assert";
import { toBase64 } from "../../../../lib/format/text.ts";
import { palettePng } from "../../../../tools/dev/docs/palette_png.ts";
import { browserTest } from "../../../support/browser.ts";

browserTest("a browser reads a palette PNG, in which a rare shade has merged", async (open) => {
  const [white, shade, red] = [[255, 255, 255, 255], [254, 253, 255, 255], [200, 0, 9, 255]];
  const png = palettePng(Uint8Array.from([shade, red, white, white, white, red].flat()), 3);
  const page = await open(`<img src="data:image/png;base64,${toBase64(png)}">`);
  const pixels = await page.evaluate(`{
    const canvas = new OffscreenCanvas(3, 2).getContext("2d");
    canvas.drawImage(document.images[0], 0, 0);
    [...canvas.getImageData(0, 0, 3, 2).data];
  }`);
  assertEquals(pixels, [white, red, white, white, white, red].flat());
});
