// The entry of the encoder's module. `DeflateExports` is the host's view of it.
import { initAlphabets } from "../alphabets";
import { initTokens } from "./tokens";
import { initBlockCosts } from "./write_block";

export * from "../checksums";
export { deflate, OUTPUT as DEFLATE_OUTPUT } from "./deflate";
export { SEGMENT as DEFLATE_INPUT } from "./segment";

initAlphabets();
initTokens();
initBlockCosts();
