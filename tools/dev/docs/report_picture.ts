// Makes docs/report.png, the picture in the README, from an HTML report of `conform`.
import { pathToFileURL } from "node:url";
import { formatSize, fromBase64, toBase64 } from "../../../lib/format/text.ts";
import { findExecutable } from "../../targets/process/launch.ts";
import { launchChromium } from "../../targets/bridge/chromium_relay.ts";
import { EXIT_TROUBLE } from "../../cli/common/output.ts";
import { palettePng } from "./palette_png.ts";

const TARGET = new URL("../../../docs/report.png", import.meta.url);
const VIEWPORT = { width: 1280, height: 2000 };

const [report] = Deno.args;
const chromium = findExecutable("chromium");
if (!report || !chromium) {
  console.error(`Cannot make the picture: expected chromium on PATH, and a report, as in
  deno task conform --all --output report.html && deno task build:picture report.html`);
  Deno.exit(EXIT_TROUBLE);
}

// Text without coloured fringes needs fewer colours.
await using browser = await launchChromium(chromium, ["--disable-lcd-text"]);
const page = await browser.newPage({ viewport: VIEWPORT });
await page.goto(`${pathToFileURL(report)}#disagree=on`);
await page.addStyleTag({ content: ".workspace { height: 29rem }" });
await page.locator("#matrix td.fail:visible").first().click();
await page.evaluate("scrollTo(0, 0)");
const { y, height } = (await page.locator(".workspace").boundingBox())!;
const clip = { x: 0, y: 0, width: VIEWPORT.width, height: y + height + 4 };
const pixels = await decodePng(await page.screenshot({ clip }));
const picture = palettePng(pixels, VIEWPORT.width);
await Deno.writeFile(TARGET, picture);
console.log(`Wrote docs/report.png: ${formatSize(picture.length)}`);

async function decodePng(png: Uint8Array): Promise<Uint8Array> {
  return fromBase64(
    await page.evaluate(`(async () => {
      const image = new Image();
      image.src = "data:image/png;base64,${toBase64(png)}";
      await image.decode();
      const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
      canvas.drawImage(image, 0, 0);
      const { data } = canvas.getImageData(0, 0, image.width, image.height);
      return new Uint8Array(data.buffer).toBase64();
    })()`),
  );
}
