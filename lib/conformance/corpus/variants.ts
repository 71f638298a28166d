import type { Format } from "../../format/format.ts";
import { type Feature, HEADER_FIELDS, type StepFeature } from "../implementation.ts";
import type { Call, Case, Recipe } from "./case.ts";
import { recipePrefix } from "./recipe.ts";

/** One call of a case in one format, with nothing left to inherit. */
export interface Variant extends Omit<Call, "frames"> {
  /** Unique in its case, and empty if the case has no other variant. */
  name: string;
  format: Format;
  input: Recipe;
}

/** Every call that `testCase` makes, in order. */
export function variantsOf(testCase: Case): Variant[] {
  const { formats, variants = [{ name: "" }] } = testCase;
  return formats.flatMap((format) =>
    variants.map((variant) => {
      const { input = "", frames, output, stopOutput, options, chunks, view, ...rest } = {
        ...testCase,
        ...variant,
      };
      const frame = frames?.[format];
      return {
        name: [formats.length > 1 ? format : "", variant.name].filter(Boolean).join(", "),
        format,
        input: frame ? [frame[0], input, frame[1]] : input,
        ...{ output, stopOutput, options, chunks, view },
        ...{ overwrite: rest.overwrite, other: rest.other, smallerThan: rest.smallerThan },
        steps: rest.steps,
        tune: rest.tune,
      };
    })
  );
}

/** `variant` at one level of a sweep. */
export function atLevel(variant: Variant, level: number): Variant {
  const name = [variant.name, `at level ${level}`].filter(Boolean).join(", ");
  return { ...variant, name, options: { ...variant.options, level } };
}

/** `variant` on the first `length` bytes of its input. */
export function cutTo(variant: Variant, length: number): Variant {
  const name = [variant.name, `first ${length} bytes`].filter(Boolean).join(", ");
  return { ...variant, name, input: recipePrefix(variant.input, length), tune: undefined };
}

/** The variant with this name, which may be one that `atLevel` and `cutTo` gave. */
export function variantNamed(testCase: Case, name: string): Variant | undefined {
  const [, listed, level, length] =
    /^(.*?)(?:(?:^|, )at level (\d+))?(?:(?:^|, )first (\d+) bytes)?$/s.exec(name)!;
  const variants = variantsOf(testCase);
  const exact = variants.find((variant) => variant.name === name);
  let found = variants.find((variant) => variant.name === listed);
  if (found && level) found = testCase.sweep && atLevel(found, Number(level));
  if (found && length) found = found.tune && cutTo(found, Number(length));
  return exact ?? found;
}

/** The variant that a result names, or else the first. */
export function findVariant(testCase: Case, name = ""): Variant {
  return variantNamed(testCase, name) ?? variantsOf(testCase)[0];
}

/** The features that `call` uses, with each header field and each strategy by itself. */
export function featuresOf(call: Call): (Feature | StepFeature)[] {
  const features = optionsOf(call).flatMap(optionFeatures);
  return [...new Set([...features, ...stepFeaturesOf(call)])];
}

/** The levels that `call` asks for. */
export function levelsIn(call: Call): number[] {
  return [...optionsOf(call), ...call.steps?.events ?? []].flatMap(({ level }) => level ?? []);
}

type Options = NonNullable<Call["options"]>;

function optionsOf({ options, other, smallerThan }: Call): Options[] {
  return [options, other?.options, smallerThan].filter((given) => given !== undefined);
}

function optionFeatures(options: Options): Feature[] {
  const { header = {}, strategy = "default" } = options;
  return [
    ...(["level", "windowBits", "dictionary"] as const).filter((name) =>
      options[name] !== undefined
    ),
    ...HEADER_FIELDS.filter((field) => header[field] !== undefined).map((field) =>
      `header.${field}` as const
    ),
    ...(["flush", "memLevel"] as const).filter((name) => options[name] !== undefined),
    ...(strategy === "default" ? [] : [`strategy.${strategy}` as const]),
  ];
}

function stepFeaturesOf({ steps = {} }: Call): (Feature | StepFeature)[] {
  const { events = [], earlier = [] } = steps;
  const flushes = [...events, ...earlier].map(({ flush }) => flush);
  const uses: [Feature | StepFeature, unknown][] = [
    ["room", steps.rooms ?? steps.roomBySize ?? earlier.find(({ room }) => room)],
    ["flush", flushes.find((flush) => flush === "sync")],
    ["fullFlush", flushes.find((flush) => flush === "full")],
    ["setLevel", events.find(({ level }) => level !== undefined)],
    ["setStrategy", events.find(({ strategy }) => strategy)],
    ["reset", steps.earlier],
    ["window", steps.windowBits],
    ["read", steps.end],
    ["readHeader", steps.header],
    ["headerRoom", steps.headerRoom],
    ["errors", steps.error],
    ["resume", steps.finishEach],
    ["bound", steps.bound],
  ];
  return [
    ...uses.filter(([, value]) => value !== undefined).map(([feature]) => feature),
    ...events.flatMap(({ strategy }) => optionFeatures({ strategy })),
  ];
}
