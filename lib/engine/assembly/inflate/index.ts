// The entry of the decoder's module. `InflateExports` is the host's view of it.
import { initAlphabets } from "../alphabets";
import { initEntries } from "./entries";
import { initPatterns } from "./fast_symbols";

export * from "../checksums";
export { inflate, reserveOutput, resumeInflate, startInflate } from "./inflate";
export { CURSOR, INPUT, INPUT_SIZE, OUTPUT, STATE, STATE_SIZE } from "./state";

initAlphabets();
initEntries();
initPatterns();
