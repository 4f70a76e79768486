import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { installedPath } from "../../src/installation.ts";
import { erlangLibrary, lockSamples } from "../support/beam.ts";
import { hostEvaluate, hostSystem } from "../support/host.ts";
import { oneSystem } from "../support/jobs.ts";
import { nixJson } from "../support/nix.ts";
import { contentsOf, folderWith, generated } from "../support/project.ts";
import { twoPackages } from "../support/two-packages.ts";

const haskell = (options: string) => ({
  ...twoPackages,
  "nix/haskell-project.nix": `{
    executables."app:exe:hello" = { manPages = [ { command = "hello --man"; } ]; completions = "optparse-applicative"; };
    ${options}
  }`,
});

const beamProjects = {
  mix: { "mix.exs": "[app: :demo]", "mix.lock": /.*"json".*/.exec(lockSamples["mix.lock"])[0] },
  rebar3: { ...erlangLibrary("demo", "ok"), "rebar.config": "{relx, []}." },
  "erlang.mk": { "erlang.mk": "", Makefile: "PROJECT = demo\n", "relx.config": "" },
};
const beamKinds = ["deps.sources.own = ./.;", "escript = true;", 'release = true; deps.hash = "";'];

/** Flakes that between them have every kind of script. */
const projects = [
  {
    ...haskell("materialized = ./plans;"),
    "docs/conf.py": "",
    "nix/read-the-docs.nix": '{ siteDir = "docs"; haddock.enable = true; }',
    "nix/containers.nix": "{ images.hello = { }; }",
    "nix/services.nix": "{ autoStart = true; postgres.enable = true; redis.enable = true; }",
    "nix/pre-commit.nix": '{ hooks.json = { package = "jq"; entry = "jq empty"; formats = true; }; }',
    "nix/per-system-outputs.nix": '{ pkgs }: { hydraJobs.app = { type = "app"; program = "${pkgs.jq}/bin/jq"; }; }',
    "nix/shell.nix": `{ pkgs }: {
      welcomeMessage = "it's $HOME";
      env.TEXT = "~ 'a' $b";
      tools.haskell-language-server = "latest";
      scripts = { text.exec = "true"; package.exec = pkgs.jq; };
    }`,
  },
  {
    ...haskell('backend = "nixpkgs"; coverage.enable = true;'),
    "packages/short/package.yaml": "name: short\nversion: 1\nlibrary: {}\n",
  },
  ...Object.values(beamProjects).flatMap((files) =>
    beamKinds.map((kind) => ({ ...files, "nix/beam-project.nix": `{ ${kind} }` })),
  ),
];

/** For each skeleton that holds bash, some of that bash. It shows that the flakes above reach it. */
const samples = {
  "beam-project.nix": "MIX_HOME=",
  "beam-project/build.nix": "ERL_LIBS",
  "beam-project/deps.nix": "kept=",
  "beam-project/install.nix": "RELEASE_COOKIE",
  "containers.nix": "chmod 1777",
  "haskell-project/executables.nix": "requireText",
  "haskell-project/haddock.nix": "The builder of haddock.nix",
  "haskell-project/haskell-nix/materialized.nix": "Saved the plans",
  "haskell-project/haskell-nix/shell.nix": "PS1=",
  "haskell-project/nixpkgs/components.nix": "/libexec -name",
  "haskell-project/nixpkgs/package-file.nix": "short.cabal",
  "haskell-project/nixpkgs/reports.nix": "The builder of a report",
  "haskell-project/nixpkgs/suite.nix": "checkFlagsArray+=",
  "hydra-jobs/tree.nix": "/program",
  "pre-commit.nix": ':$PATH exec "$@"',
  "pre-commit/formatter.nix": "The formatter works",
  "read-the-docs.nix": "SPHINX_HADDOCK_DIR",
  "read-the-docs/shell.nix": "Usage: serve-docs",
  "services.nix": "_services_on_exit",
  "shell/assemble.nix": "/bin/haskell-language-server",
  "shell/scripts.nix": 'exec "$program"',
};

/** The derivation of every job, app and formatter. A string's context names it. */
const derivationsOf = `flake:
  let
    paths = value:
      if value ? drvPath then [ value.drvPath ]
      else if value ? program then builtins.attrNames (builtins.getContext value.program)
      else builtins.concatMap paths (builtins.attrValues value);
  in builtins.concatMap (group: paths (flake.\${group}.${hostSystem} or { })) [ "hydraJobs" "apps" "formatter" ]`;

/** Marks of the stand-ins' own build steps, which split words on purpose. */
const ofStandIns = /-O extglob|-default-setup |--dependency=base=|hydra-aggregate-const|dist-packages|\$out\/root/;

/** The bash of everything that a flake builds, by file name. */
function scriptsOf(files: Record<string, string>): [string, string][] {
  const dir = generated({ ...oneSystem(hostSystem), "nix/hydra-jobs.nix": "{ }", ...files });
  const paths: string[] = hostEvaluate(dir, ".#.", derivationsOf);
  const shown = nixJson(["derivation", "show", "--recursive", ...paths.map((path) => `${path}^*`)]);
  return Object.entries<{ env: Record<string, string> }>(shown.derivations ?? shown).flatMap(([path, { env }]) => {
    // A builder is given the attributes as variables, and these are words without spaces.
    const given = ["out", "textPath", "prologuePath", "NIX_BUILD_TOP", "TMPDIR"].map((name) => `${name}=/x`);
    const builder = ["#!/bin/bash", "set -e", `export ${[...given, ...Object.keys(env)].join(" ")}`];
    return Object.entries(env).flatMap(([name, code]): [string, string][] => {
      const file = `${basename(path, ".drv")}.${name}`;
      if (name === "text") return /^#!.*sh\n/.test(code) || env.name.endsWith(".sh") ? [[file, code]] : [];
      if (name === "shellHook") return [[file, code]];
      const isCode = /^(buildCommand|extraCommands|(pre|post)[A-Z].*|.*Phase)$/.test(name);
      return isCode && !ofStandIns.test(code) ? [[file, [...builder, code].join("\n")]] : [];
    });
  });
}

test("every script, hook and build step of every skeleton passes shellcheck", { timeout: 900_000 }, () => {
  const scripts = Object.fromEntries(projects.flatMap(scriptsOf));
  const cwd = folderWith(scripts);
  // SC2043 is a loop over one word, as when Nix fills in a list of one.
  const { status, stdout } = spawnSync("shellcheck", ["--shell=bash", "--exclude=SC2043", ...Object.keys(scripts)], {
    cwd,
    encoding: "utf8",
  });
  expect(stdout).toBe("");
  expect(status).toBe(0);

  const all = Object.values(scripts).join("\n");
  expect(Object.entries(samples).filter(([, sample]) => !all.includes(sample))).toEqual([]);
  const makesBash =
    /\.(write(Shell)?Script|writeShellApplication|runCommand|mkDerivation)|(Phase|Hook|postBuild|Commands) =/;
  const unsampled = Object.entries(contentsOf(installedPath("skeletons", "components")))
    .filter(([path, text]) => path.endsWith(".nix") && makesBash.test(text) && !(path in samples))
    .map(([path]) => path);
  expect(unsampled, "give these a sample, and a flake that reaches them").toEqual([]);
});
