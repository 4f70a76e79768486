import * as z from "zod";
import {
  anyValue,
  describeOptions,
  enableOption,
  matching,
  nixFunction,
  nixPackage,
  nixPath,
  offering,
  option,
  withHints,
  withRenamed,
} from "../../options/declare.ts";
import { perl, python } from "./languages-schema.ts";

const scriptName = matching(/^[A-Za-z0-9_][A-Za-z0-9._+-]*$/, "letters, digits and `._+-`, such as `run-tests`");
const variableName = matching(/^[A-Za-z_][A-Za-z0-9_]*$/, "letters, digits and `_`, with no digit first");
const shellName = matching(/^[A-Za-z_][A-Za-z0-9_-]*$/, "letters, digits, `_` and `-`, starting with a letter");
const toolName = offering("tool", matching(/^[A-Za-z0-9][A-Za-z0-9_-]*$/, "the name of a package on Hackage"));

const script = withRenamed(
  z.strictObject({
    exec: option(
      z.union([z.string(), nixPackage(), nixPath()]),
      "What it runs: bash code, a script file, or a package's main program. Code and files may start with `#!`.",
      { example: '"cabal test all"' },
    ),
    description: option(z.string().default(""), "Its line in the menu.", { example: '"Run every test suite"' }),
    group: option(z.string().default(""), "Its heading in the menu.", { example: '"testing"' }),
    enable: option(z.boolean().default(true), "Set to false to leave the script out.", { example: "false" }),
  }),
  { enabled: { to: "enable" } },
);

const tool = z.union([z.string(), nixPackage(), z.record(z.string(), anyValue()), z.array(anyValue()), nixFunction()]);

/** What adds up across files. */
const contents = {
  imports: option(
    z.array(nixPath()).default([]),
    "Files with more packages, tools, scripts, env, shellHook, python, perl and imports. A clash of names is an error.",
    { example: "[ ./shell/database.nix ]" },
  ),
  packages: option(z.array(nixPackage()).default([]), "Programs and libraries to have in the shell.", {
    example: '[ "jq" pkgs.postgresql ]',
  }),
  tools: option(
    z.record(toolName, tool).default({}),
    'Haskell tools, built with each shell\'s own compiler. Each is "latest", a version, a haskell.nix module or a package. With no Haskell project they come from nixpkgs.',
    { example: '{ cabal = "latest"; hlint = "3.8"; }' },
  ),
  scripts: option(z.record(scriptName, script).default({}), "Commands of your own. `menu` lists them.", {
    example: '{ run-tests.exec = "cabal test all"; }',
  }),
  env: option(
    z.record(variableName, z.union([z.string(), z.int(), z.boolean(), nixPackage(), nixPath(), z.null()])).default({}),
    "Environment variables. Text is never expanded; a path or a package gives its place in the store; null sets nothing.",
    { example: '{ LOG_LEVEL = "debug"; PORT = 8080; }' },
  ),
  shellHook: option(z.string().default(""), "Bash code to run on entering the shell, after `env` is set.", {
    example: `''export DATA="$PWD/data"''`,
  }),
  python: option(python.optional(), "A Python interpreter with packages.", {
    example: '{ packages = [ "requests" ]; }',
  }),
  perl: option(perl.optional(), "A Perl interpreter with packages.", { example: '{ packages = [ "JSON" ]; }' }),
};

const selection = z.strictObject({
  packages: option(
    z.array(offering("localPackage")).optional(),
    "The local packages that you work on. The shell holds their dependencies, prebuilt.",
    { example: '[ "my-library" ]', defaultText: "all local packages" },
  ),
  additional: option(z.array(z.string()).default([]), "Further Haskell packages of the project to have prebuilt.", {
    example: '[ "QuickCheck" ]',
  }),
  exactDeps: option(z.boolean().default(false), "Keep Cabal from choosing any dependency that Nix did not provide.", {
    example: "true",
  }),
});

/** What a shell has one of. */
const oneShell = {
  name: option(matching(/^.+$/, "a string that is not empty").optional(), "The shell's name, shown in the prompt.", {
    example: '"my-project"',
    defaultText: "the Haskell project's name, or else nix-shell",
  }),
  prompt: option(
    z.string().optional(),
    "Bash's prompt. Escapes such as `\\w` work, and `$(…)` stays text. An empty string leaves your own prompt alone.",
    { example: '"dev \\\\w> "', defaultText: "the shell's name and the current folder" },
  ),
  welcomeMessage: option(z.string().optional(), "Text for standard error, on entering the shell.", {
    example: '"Welcome! Start with cabal build all."',
  }),
  ...contents,
  withHoogle: option(z.boolean().default(false), "Add `hoogle`, with an index of the project's dependencies.", {
    example: "true",
  }),
  haskell: option(selection.prefault({}), "Which part of the Haskell project the shell is for.", {
    example: '{ packages = [ "my-library" ]; }',
  }),
  overrideAttrs: option(nixFunction().optional(), "Raw Nix: a change to the finished shell's derivation.", {
    example: 'old: { hardeningDisable = [ "fortify" ]; }',
  }),
};

const renamedContents = {
  enterShell: { to: "shellHook" },
  shellBuildInputs: { to: "packages" },
  preCommit: { help: "move the hooks to `hooks` in pre-commit.nix" },
  processes: { help: "move them to `processes` in services.nix" },
};

const renamed = {
  ...renamedContents,
  shellName: { to: "name" },
  shellPrompt: { to: "prompt" },
  shellWelcomeMessage: { to: "welcomeMessage" },
  shellWithHoogle: { to: "withHoogle" },
};

/** Arguments of nixpkgs' `mkShell` and haskell.nix's `shellFor`. */
const contentHints = {
  buildInputs: "put both programs and libraries in `packages`",
  nativeBuildInputs: "put both programs and libraries in `packages`",
};

const hints = {
  ...contentHints,
  additional: "write `haskell.additional`",
  exactDeps: "write `haskell.exactDeps`",
};

const withOldNames = <Schema extends z.ZodObject>(schema: Schema, more = {}) =>
  withHints(withRenamed(schema, { ...renamed, ...more }), hints);

const namedShell = z.strictObject({
  ...oneShell,
  compiler: option(offering("compiler").optional(), "One of the Haskell project's compilers or variants.", {
    example: '"ghc912"',
    defaultText: "the project's default compiler",
  }),
  withHaskell: option(z.boolean().default(true), "Set to false to leave out GHC and the project's dependencies.", {
    example: "false",
  }),
  withExtensions: option(
    z.boolean().default(true),
    "Set to false to leave out what other components add, such as services and pre-commit hooks.",
    { example: "false" },
  ),
});

export const schema = withOldNames(
  z.strictObject({
    enable: enableOption("the shell"),
    ...oneShell,
    shells: option(
      z.record(shellName, withOldNames(namedShell)).default({}),
      "Further shells, for `nix develop .#NAME`. Each starts empty: share what they have in common through `imports`.",
      { example: '{ ci = { tools.cabal = "latest"; withExtensions = false; }; }' },
    ),
  }),
  { enabled: { to: "enable" } },
);

export const options = describeOptions(schema);

export const fragmentOptions = describeOptions(
  withHints(withRenamed(z.strictObject(contents), renamedContents), contentHints),
);
