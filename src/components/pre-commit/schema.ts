import * as z from "zod";
import {
  anyValue,
  describeOptions,
  enableOption,
  nixPackage,
  offering,
  option,
  withRenamed,
} from "../../options/declare.ts";

const stage = z.enum([
  "pre-commit",
  "pre-merge-commit",
  "pre-push",
  "pre-rebase",
  "prepare-commit-msg",
  "commit-msg",
  "post-checkout",
  "post-commit",
  "post-merge",
  "post-rewrite",
  "manual",
  "commit",
  "push",
  "merge-commit",
]);

/** A field of git-hooks.nix. One that is not set keeps the value that the hook has there. */
const field = <Schema extends z.ZodType>(type: Schema, description: string, example: string) =>
  option(type.optional(), description, { example, defaultText: "as git-hooks.nix has it" });
const strings = () => z.array(z.string());

const hook = withRenamed(
  z.strictObject({
    enable: option(z.boolean().default(true), "Whether the hook runs.", { example: "true" }),
    args: field(strings(), "Further arguments for the program.", '[ "--indentation" "2" ]'),
    excludes: field(strings(), "Regular expressions for files to leave alone.", '[ "^vendor/" ]'),
    package: option(nixPackage().optional(), "The package that has the hook's program.", {
      defaultText: "the shell's tool of that name, else the one from nixpkgs",
      example: "pkgs.haskellPackages.fourmolu",
    }),
    entry: field(
      z.string(),
      "The command, which a hook of your own must have. It finds the programs of `package` and `extraPackages`.",
      '"jq empty"',
    ),
    files: field(z.string(), "A regular expression for the files to run on.", '"\\\\.json$"'),
    formats: option(z.boolean().optional(), "Whether `nix fmt` runs this hook too.", {
      defaultText: "true for the built-in formatters",
      example: "true",
    }),
    settings: field(anyValue(), "The settings that git-hooks.nix has for this hook.", "{ width = 120; }"),
    extraPackages: field(z.array(nixPackage()), "Further packages that the hook needs.", '[ "jq" ]'),
    packageOverrides: field(
      anyValue(),
      "For a hook made of several packages, others to use.",
      "{ cargo = pkgs.cargo; }",
    ),
    id: field(z.string(), "The name for `pre-commit run`, `before` and `after`.", '"format"'),
    name: field(z.string(), "The name that is shown while it runs.", '"Check JSON"'),
    description: field(z.string(), "What it does.", '"Parses each JSON file"'),
    language: field(z.string(), "How pre-commit runs `entry`.", '"pygrep"'),
    types: field(strings(), "File types, all of which a file must have.", '[ "shell" ]'),
    types_or: field(strings(), "File types, one of which a file must have.", '[ "json" "yaml" ]'),
    exclude_types: field(strings(), "File types to leave alone.", '[ "binary" ]'),
    pass_filenames: field(z.boolean(), "Whether the command is given the files' names.", "false"),
    fail_fast: field(z.boolean(), "Whether a failure stops the later hooks.", "true"),
    require_serial: field(z.boolean(), "Whether it must run as one process.", "true"),
    always_run: field(z.boolean(), "Whether it runs even when no file matches.", "true"),
    verbose: field(z.boolean(), "Whether its output is shown when it passes.", "true"),
    stages: field(z.array(stage), "The git hooks at which it runs.", '[ "pre-push" ]'),
    before: field(z.array(offering("hook")), "Hooks that run after this one.", '[ "hlint" ]'),
    after: field(z.array(offering("hook")), "Hooks that run before this one.", '[ "fourmolu" ]'),
    priority: field(z.int().min(0), "Its place in the order. Only prek has this.", "10"),
    raw: field(
      anyValue(),
      "Fields to write into pre-commit's configuration as they are.",
      '{ log_file = "hook.log"; }',
    ),
  }),
  {
    enabled: { to: "enable" },
    extraOptions: { help: 'use `args`, which is a list: `args = [ "--flag" "value" ];`' },
    include: { help: 'use `files`, which is a regular expression: `files = "\\\\.(hs|lhs)$";`' },
  },
);

/** iogx had the hooks at the top of the file. */
const iogxHooks = [
  "cabal-fmt",
  "stylish-haskell",
  "fourmolu",
  "hlint",
  "hindent",
  "shellcheck",
  "prettier",
  "editorconfig-checker",
  "nixpkgs-fmt",
  "nixfmt-classic",
  "purs-tidy",
  "rustfmt",
  "optipng",
];

export const schema = withRenamed(
  z.strictObject({
    enable: enableOption("the hooks"),
    hooks: option(
      z.record(offering("hook"), hook).default({}),
      "The hooks, by name: any that git-hooks.nix has built in, and your own, which need an `entry`.",
      { example: "{ fourmolu.enable = true; }" },
    ),
    excludes: option(strings().default([]), "Regular expressions for files that no hook looks at.", {
      example: '[ "^vendor/" "\\\\.golden$" ]',
    }),
    default_stages: field(z.array(stage), "The git hooks at which a hook with no `stages` runs.", '[ "pre-push" ]'),
    package: option(nixPackage().optional(), "The program that runs the hooks.", {
      defaultText: "pre-commit",
      example: '"prek"',
    }),
    formatter: option(z.boolean().default(true), "Whether to set the flake's `formatter`, for `nix fmt`.", {
      example: "false",
    }),
  }),
  {
    ...Object.fromEntries(iogxHooks.map((name) => [name, { to: `hooks.${name}` }])),
    "png-optimization": { to: "hooks.optipng" },
    enabled: { to: "enable" },
    preCommit: { to: "hooks" },
    preCommitCheckHooks: { to: "hooks" },
  },
);

export const options = describeOptions(schema);
export type PreCommitSettings = z.output<typeof schema>;
