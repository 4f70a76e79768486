import * as z from "zod";
import { matching, nixPackage, nixPath, option } from "../../../options/declare.ts";

const command = (what: string, example: string) =>
  option(z.string(), `Bash that prints the ${what}. The executable is on the PATH.`, { example });

const printedPage = z.strictObject({
  command: command("man page", '"hello --man"'),
  name: option(matching(/^[^/]+$/, "a file name with no /").optional(), "The page's file name, with its section.", {
    example: '"hello.conf.5"',
    defaultText: "the executable's name, in section 1",
  }),
});

const script = (shell: string) =>
  option(
    z.union([nixPath(), z.strictObject({ command: command("script", `"hello completions ${shell}"`) })]).optional(),
    `The completions for ${shell}: a file, or a command that prints them.`,
    { example: `{ command = "hello completions ${shell}"; }` },
  );

const scripts = z.strictObject({
  bash: script("bash"),
  zsh: script("zsh"),
  fish: script("fish"),
  nushell: script("nushell"),
});

/** The options of `executables.<name>`. */
export const executableSchema = z.strictObject({
  manPages: option(
    z.array(z.union([nixPath(), printedPage])).default([]),
    "Man pages to install with the executable. Each is a file, or a command that prints one.",
    { example: '[ { command = "hello --man"; } ]' },
  ),
  completions: option(
    z.union([z.literal("optparse-applicative"), scripts]).optional(),
    "Shell completions to install: those that optparse-applicative gives for bash, zsh and fish, or your own for each shell.",
    { example: '"optparse-applicative"' },
  ),
  buildTools: option(z.array(nixPackage()).default([]), "Other programs that the commands need.", {
    example: '[ "help2man" ]',
  }),
});
