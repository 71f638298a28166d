import { PROFILES } from "../../../lib/conformance/implementation.ts";
import { Command, Option } from "../common/commander.ts";

const GLOBS = "ids such as gzip/header/*; a leading ! excludes (default: all)";

const EXAMPLES = `
Examples:
  flatecheck corpus list 'gzip/header/*'
  flatecheck corpus show gzip/header/reserved-bit-5
  flatecheck corpus show deflate/length/symbol-286 --variant 2
  flatecheck corpus export vectors raw deflate`;

export function corpusCommand(): Command {
  const corpus = new Command("corpus")
    .description("list the cases, show one, or write them out as plain files")
    .addHelpText("after", EXAMPLES);
  corpus.command("list")
    .description("print the id, verdict and purpose of each case, one a line")
    .argument("[globs...]", GLOBS)
    .addOption(
      new Option("--profile <profile>", "whose verdict to print").choices(PROFILES).default("rfc"),
    )
    .action(async (globs, flags) => {
      const { listCases } = await import("./show_cases.ts");
      await listCases(globs, flags);
    });
  corpus.command("show")
    .description("print the purpose, section, expectation and bytes of a case")
    .argument("<id>", "the id of the case")
    .option("--variant <variant>", "the name or number of the call to show (default: the first)")
    .action(async (id, flags) => {
      const { showCase } = await import("./show_cases.ts");
      await showCase(id, flags);
    });
  corpus.command("export")
    .description("write inputs and expected outputs as files, with a manifest.json")
    .argument("<folder>", "a new or empty folder, or that of an earlier export")
    .argument("[globs...]", `${GLOBS}; huge cases are left out`)
    .action(async (folder, globs) => {
      const { exportCorpus } = await import("./export_corpus.ts");
      await exportCorpus(folder, globs);
    });
  return corpus;
}
