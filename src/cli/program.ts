import { Command, CommanderError } from "commander";
import { createRequire } from "node:module";
import { SealifyError, messageOf } from "../model/errors.ts";
import type { Flags } from "./commands.ts";
import { Terminal } from "./terminal.ts";

const EXAMPLES = `
Examples:
  sealify scan                          see what is there, and what each candidate would become
  sealify why Parcel.stage              see all that keeps a slot wire, and what would clear it
  sealify migrate --dry-run             preview the migration as a patch
  sealify migrate                       migrate the whole project
  sealify migrate src/billing           migrate one directory, and edit nothing outside it
  sealify migrate --from enums --only Light,Suit
  sealify migrate --test "npm test"     keep each ADT that would make the tests fail
  sealify migrate --assume --test "npm test"
                                        take the suggested answers, and withdraw each that fails the tests
  sealify scan --check src/billing      fail in CI while work is left there
  sealify check                         fail in CI where new code misuses a case

Exit codes: 0 done; 1 check or --check found something, or a name in --only was kept; 2 nothing was changed because of an error.`;

function list(value: string, earlier: string[] = []): string[] {
  const names = value
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
  if (names.length === 0) throw new SealifyError("--only and --from need at least one name.");
  return [...earlier, ...names];
}

function seconds(value: string): number {
  if (!(Number(value) > 0)) throw new SealifyError(`--test-timeout: "${value}" is not a number of seconds.`);
  return Number(value);
}

function withSelection(command: Command): Command {
  return command
    .argument("[paths...]", "directories, files or globs; no existing file outside them changes")
    .option("--project <tsconfig>", "the project's tsconfig, or its folder")
    .option("--only <names>", "only these candidates, separated by commas", list)
    .option("--from <forms>", "only these source forms: enums, constants, literals, variants", list)
    .option("--public", "also migrate what a published package exports");
}

function withRewrites(command: Command): Command {
  return withSelection(command)
    .option("--flat", "infer no groups")
    .option("--match", "turn switches and if-chains that only return or assign into match")
    .option("--fields", "move constant tables and functions onto the cases")
    .option("--methods", "turn functions that only switch on an ADT into its methods")
    .option("--eager", "seal every slot that can be sealed, whatever it costs in conversions")
    .option("--no-format", "do not run the project's formatter")
    .option("--verbose", "list every candidate, with all its reasons")
    .option("--strict-boundaries", "throw where outside data holds a bad value")
    .option("--follow", "also edit outside files that use what the paths declare")
    .option("--json", "print the report as JSON")
    .option("--report <file>", "write a Markdown report for a pull request")
    .addHelpText("after", EXAMPLES);
}

/** Runs the command line, and returns the exit code. The compiler is loaded only once a command needs it. */
export async function main(args: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  let code = 0;
  const action =
    (name: "scan" | "why" | "migrate" | "init" | "check" | "recover") =>
    async (...given: unknown[]): Promise<void> => {
      const command = given.at(-1) as Command;
      const commands = await import("./commands.ts");
      code = await commands[name](terminal, { ...command.opts<Flags>(), paths: command.args });
    };

  const { version }: { version: string } = createRequire(import.meta.url)("sealify/package.json");
  const program = new Command("sealify")
    .description("Migrates enums, string constants and flat unions to sealed, multi-level ADT classes.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("Run `sealify --help` for the commands and their options.");
  withRewrites(program.command("scan").description("list the candidates, their trees, and what blocks them"))
    .option("--check", "exit with 1 while a migration would change something")
    .action(action("scan"));
  withRewrites(program.command("migrate").description("rewrite the project, after checking the result in memory"))
    .option("--dry-run", "write nothing, and print a patch")
    .option("--allow-dirty", "also edit files with uncommitted changes")
    .option("--assume", "take each suggested answer that gains a slot, and write it into the config")
    .option("--ask", "put the questions one by one, and write the answers into the config")
    .option("--test <command>", "run this command before and after, and keep each ADT that makes it fail")
    .option("--test-timeout <seconds>", "count a run of that command as failed after this long", seconds)
    .action(action("migrate"));
  program
    .command("why")
    .description("show every cause of a slot or an ADT, and what would clear it")
    .argument("<target>", "a slot such as Parcel.stage, the name of a candidate, or file:line")
    .option("--project <tsconfig>", "the project's tsconfig, or its folder")
    .option("--public", "as for a run that also migrates what a published package exports")
    .option("--eager", "as for a run that seals whatever can be sealed")
    .option("--all", "list every cause and place")
    .option("--json", "print the causes as JSON")
    .action(action("why"));
  program
    .command("check")
    .description("find uses of cases that compile and misbehave")
    .argument("[paths...]", "directories, files or globs")
    .option("--project <tsconfig>", "the project's tsconfig, or its folder")
    .option("--json", "print the findings as JSON")
    .action(action("check"));
  withSelection(
    program.command("init").description("write the proposed groups to sealify.config.json for editing"),
  ).action(action("init"));
  program
    .command("recover")
    .description("put files back after a run that was killed while it wrote")
    .option("--project <tsconfig>", "the project's tsconfig, or its folder")
    .action(action("recover"));
  program.addHelpText("after", EXAMPLES);

  try {
    await program.parseAsync(args, { from: "user" });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const bug = `${messageOf(error)}. This is a bug in sealify, and nothing was changed. Set SEALIFY_DEBUG=1 for the stack trace.`;
    terminal.fail(error instanceof SealifyError ? error.message : bug);
    if (process.env["SEALIFY_DEBUG"]) console.error(error);
    return 2;
  }
}
