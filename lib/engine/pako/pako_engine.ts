import { PLAIN_CHECKSUMS } from "../../format/framing.ts";
import type { Engine } from "../engine.ts";
import { storedDeflater } from "../stored_deflater.ts";
import { PakoDeflater } from "./pako_deflater.ts";
import { PakoInflater } from "./pako_inflater.ts";

export const pakoEngine: Engine = {
  ...PLAIN_CHECKSUMS,
  createInflater: (dictionary) => new PakoInflater(dictionary),
  // pako's own level 0 depends on the sizes of its buffers.
  createDeflater: (settings) => settings.level === 0 ? storedDeflater : new PakoDeflater(settings),
};
