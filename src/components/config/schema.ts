import * as z from "zod";
import {
  anyValue,
  describeOptions,
  matching,
  nixFunction,
  option,
  systemName,
  withRenamed,
} from "../../options/declare.ts";

const inputName = () => matching(/^[A-Za-z_][A-Za-z0-9_-]*$/, "a name of letters, digits, `-` and `_`");

const inputPath = () =>
  matching(
    /^([A-Za-z][A-Za-z0-9_-]*(\/[A-Za-z][A-Za-z0-9_-]*)*)?$/,
    "input names joined by `/`, each of letters, digits, `-` and `_`",
  );

/** Nix lets inputs nest without end. Four levels is more than any flake that we know of. */
function input(depth: number): z.ZodType {
  const text = (what: string, example: string) => option(z.string().optional(), what, { example });
  const flag = (what: string, example: string) => option(z.boolean().optional(), what, { example });
  const nested = depth > 0 ? input(depth - 1) : anyValue();
  return z.union([
    z.string(),
    z.strictObject({
      url: text("Where the input comes from.", '"github:owner/repo"'),
      follows: option(inputPath().optional(), "Use another input in its place.", { example: '"haskell-nix/nixpkgs"' }),
      flake: flag("Set to false for a source that has no flake.nix.", "false"),
      inputs: option(z.record(inputName(), nested).optional(), "Overrides for the input's own inputs.", {
        example: '{ nixpkgs.follows = "nixpkgs"; }',
      }),
      type: text("The fetcher, in place of `url`.", '"github"'),
      owner: text("With `type`: the repository's owner.", '"owner"'),
      repo: text("With `type`: the repository's name.", '"repo"'),
      host: text("With `type`: another server.", '"git.example.org"'),
      path: text("With `type`: a local folder.", '"./vendor"'),
      id: text("With `type`: a name in the flake registry.", '"nixpkgs"'),
      ref: text("With `type`: a branch or tag.", '"main"'),
      rev: text("With `type`: a commit.", '"0123456789abcdef0123456789abcdef01234567"'),
      dir: text("With `type`: the flake's folder in the source.", '"nix"'),
      narHash: text("With `type`: the hash of the source.", '"sha256-…"'),
      submodules: flag("Fetch git submodules too. `self.submodules` does so for this flake.", "true"),
      lfs: flag("Fetch Git LFS files too.", "true"),
      shallow: flag("Fetch no git history.", "true"),
      allRefs: flag("Look for `rev` on every branch.", "true"),
    }),
  ]);
}

const cache = z.strictObject({
  url: option(matching(/^[a-z0-9+-]+:[^ ]+$/, "an address such as https://cache.example.org"), "The cache's address.", {
    example: '"https://example.cachix.org"',
  }),
  publicKey: option(
    matching(/^[^: ]+:[A-Za-z0-9+/]+=*$/, "a key in the form name:base64"),
    "The key that it signs with.",
    {
      example: '"example.cachix.org-1:AAAA"',
    },
  ),
});

const inHaskellProject = (name: string) => ({ help: `write \`${name}\` in haskell-project.nix` });
const fixedName = (file: string) => ({
  help: `remove it and name the file ${file}, or set \`files\` in .iog-flakerc.json`,
});

export const configSchema = withRenamed(
  z.strictObject({
    description: option(z.string().optional(), "One line about the project, for `nix flake metadata`.", {
      example: '"A fast ledger"',
      literal: true,
    }),
    systems: option(
      z.array(systemName()).min(1).default(["x86_64-linux", "aarch64-linux", "aarch64-darwin"]),
      "The systems that the flake has outputs for. x86_64-darwin gets nixpkgs 26.05, the last release to support it.",
      { example: '[ "x86_64-linux" "aarch64-darwin" ]' },
    ),
    inputs: option(
      z.record(inputName(), input(3)).default({}),
      "More flake inputs, or overrides for those that the components declare. A string is short for `url`.",
      { example: '{ treefmt-nix.url = "github:numtide/treefmt-nix"; }', literal: true },
    ),
    caches: option(z.array(cache).default([]), "More binary caches, besides those that the components need.", {
      example: '[ { url = "https://example.cachix.org"; publicKey = "example.cachix.org-1:AAAA"; } ]',
      literal: true,
    }),
    nixConfig: option(
      z.record(z.string(), z.union([z.string(), z.boolean(), z.int(), z.array(z.string())])).default({}),
      "Any other Nix settings that the flake asks for.",
      { example: "{ max-jobs = 4; }", literal: true },
    ),
    nixpkgs: option(
      z
        .strictObject({
          config: option(z.record(z.string(), anyValue()).default({}), "The `config` that nixpkgs is imported with.", {
            example: "{ allowUnfree = true; }",
          }),
          overlays: option(
            z.array(nixFunction()).default([]),
            "Overlays for nixpkgs, applied after those of the components.",
            {
              example: "[ (final: prev: { node = prev.nodejs_22; }) ]",
            },
          ),
        })
        .prefault({}),
      "How nixpkgs is imported.",
      { example: "{ config.allowUnfree = true; }" },
    ),
    outputsPrefix: option(
      matching(/^[A-Za-z_][A-Za-z0-9_-]*$/, "a name of letters, digits, `-` and `_`").optional(),
      "Names each component's outputs `<prefix>:<name>` and puts the jobs under `<prefix>`, so that they can live beside an older flake's outputs, which go in the outputs files.",
      { example: '"next"' },
    ),
  }),
  {
    flakeOutputsPrefix: { to: "outputsPrefix" },
    nixpkgsArgs: { to: "nixpkgs" },
    nixpkgsConfig: { to: "nixpkgs.config" },
    overlays: { to: "nixpkgs.overlays" },
    repoRoot: {
      help: "remove it: the root is the folder of flake.nix, and `src` in haskell-project.nix moves the project",
    },
    debug: { help: "remove it: `nix --show-trace` does that job" },
    outputs: { help: "write your own outputs in per-system-outputs.nix" },
    flake: { help: "write these outputs in system-independent-outputs.nix" },
    haskellCompilers: inHaskellProject("compilers"),
    supportedCompilers: inHaskellProject("compilers"),
    defaultHaskellCompiler: inHaskellProject("defaultCompiler"),
    haskellCrossSystem: inHaskellProject("crossTargets"),
    crossSystem: inHaskellProject("crossTargets"),
    shouldCrossCompile: inHaskellProject("crossTargets"),
    haskellProjectFile: fixedName("haskell-project.nix"),
    perSystemOutputsFile: fixedName("per-system-outputs.nix"),
    shellModuleFile: fixedName("shell.nix"),
    includeHydraJobs: { help: "run `iog-flake add hydra-jobs`" },
  },
);

export const configOptions = describeOptions(configSchema);
