import * as z from "zod";
import {
  anyValue,
  describeOptions,
  enableOption,
  matching,
  nixFunction,
  nixPath,
  offering,
  option,
  systemName,
  withRenamed,
} from "../../options/declare.ts";
import type { Setting } from "../../options/setting.ts";
import type { Renamed } from "../../options/type.ts";
import { usualSeries } from "./compilers.ts";
import { type CrossTargetName, crossTargets } from "./cross-targets.ts";
import { executableSchema } from "./executables/schema.ts";
import { packagesSchema } from "./packages-schema.ts";

const compiler = () => offering("compiler");
const plainName = () => matching(/^[A-Za-z][A-Za-z0-9_-]*$/, "letters, digits, - and _, with a letter first");

const anySet = () => z.record(z.string(), anyValue());
const rawModule = () => z.union([anySet(), nixFunction(), nixPath()]);

const modules = (description: string) =>
  option(z.array(rawModule()).default([]), description, {
    example: '[ { packages.hello.components.library.postInstall = "echo done"; } ]',
  });

const cabalProjectLocal = (description: string) =>
  option(z.string().default(""), description, { example: '"allow-newer: aeson:base"' });

const extraArgs = (description: string) =>
  option(rawModule().default({}), description, { example: '{ configureArgs = "--disable-benchmarks"; }' });

const variant = withRenamed(
  z.strictObject({
    compiler: option(compiler().optional(), "The variant's compiler.", {
      example: '"ghc912"',
      defaultText: "the default compiler",
    }),
    profiling: option(z.boolean().optional(), "Builds the variant with profiling.", { example: "true" }),
    packages: option(packagesSchema.default({}), "Settings of packages, on top of the project's.", {
      example: "{ hello.flags.fast = true; }",
    }),
    cabalProjectLocal: cabalProjectLocal("More lines for cabal.project, after the project's."),
    modules: modules("More haskell.nix modules, after the project's."),
    extraArgs: extraArgs("A further haskell.nix project module: a set, a function or a file."),
  }),
  { "compiler-nix-name": { to: "compiler" } },
);

const coverageReport = z.strictObject({
  tests: option(z.array(offering("localComponent")).min(1), "The test suites to run, as `package:test:name`.", {
    example: '[ "hello:test:spec" ]',
  }),
  libraries: option(z.array(offering("localPackage")).optional(), "The packages whose libraries are measured.", {
    example: '[ "hello" ]',
    defaultText: "all local libraries",
  }),
});

const coverage = z.strictObject({
  enable: option(z.boolean().default(false), "Adds an HTML report for each package, and one for the project.", {
    example: "true",
  }),
  reports: option(
    z.record(plainName(), coverageReport).default({}),
    "Reports of your own choice. Each becomes the package `coverage-report-<name>`.",
    { example: '{ unit.tests = [ "hello:test:spec" ]; }' },
  ),
});

const inShell = (what: string): Renamed => ({ help: `use ${what} in shell.nix` });
const inDocs = (name: string): Renamed => ({ help: `use \`haddock.${name}\` in read-the-docs.nix` });
const inExtraArgs = (name: string): Renamed => ({ help: `pass it on to haskell.nix as \`extraArgs.${name}\`` });
const windows: Renamed = { help: 'use `crossTargets = [ "windows" ];`' };

const renamed: Record<string, Renamed> = {
  haskellCompilers: { to: "compilers" },
  supportedCompilers: { to: "compilers" },
  defaultHaskellCompiler: { to: "defaultCompiler" },
  "compiler-nix-name": { help: 'use a list, such as `compilers = [ "ghc96" ];`' },
  "index-state": { to: "indexState" },
  cabalProjectFolder: { to: "src" },
  repoRoot: { to: "src" },
  cabalProjectFileName: { to: "projectFile" },
  projectFileName: { to: "projectFile" },
  stackYaml: { to: "projectFile" },
  cabalConfig: { to: "cabalProjectLocal" },
  shaMap: { to: "sha256map" },
  projectModules: { to: "modules" },
  haskellProjectFile: { help: "move that file's settings here, and any other arguments of haskell.nix to `extraArgs`" },
  cabalProject: { help: "write its arguments here; those with no option of their own go in `extraArgs`" },
  flake: { help: "use `variants`, `crossTargets` and `coverage`, or else `extraArgs.flake`" },
  crossPlatforms: { help: 'use `crossTargets`, such as `crossTargets = [ "windows" ];`' },
  shouldCrossCompile: windows,
  enableCrossCompilation: windows,
  haskellCrossSystem: windows,
  crossSystem: windows,
  includeMingwW64HydraJobs: windows,
  enableProfiling: { to: "profiling" },
  includeProfiledHydraJobs: { help: "use `profiling = true;` here, and `includeProfiled` in hydra-jobs.nix" },
  shell: inShell("`tools`, `packages` and `withHoogle`"),
  shellArgs: inShell("the same options"),
  shellWithHoogle: inShell("`withHoogle`"),
  shellBuildInputs: inShell("`packages`"),
  combinedHaddock: { help: "use `haddock` in read-the-docs.nix" },
  enableCombinedHaddock: inDocs("enable"),
  projectPackagesWithHaddock: inDocs("packages"),
  combinedHaddockPrologue: inDocs("prologue"),
  readTheDocs: { help: "use `siteDir` in read-the-docs.nix" },
  defaultChangelogPackages: { help: "there are no changelog scripts; add your own to `scripts` in shell.nix" },
  compilerSelection: inExtraArgs("compilerSelection"),
  configureArgs: inExtraArgs("configureArgs"),
};

export const schema = withRenamed(
  z.strictObject({
    enable: enableOption("the Haskell project"),
    name: option(z.string().default("haskell-project"), "The project's name, for shells, reports and messages.", {
      example: '"hello"',
    }),
    src: option(nixPath().default("."), "The folder with cabal.project, stack.yaml or the only package.", {
      example: "../backend",
    }),
    backend: option(
      z.enum(["haskell.nix", "nixpkgs"]).default("haskell.nix"),
      "What builds the project. haskell.nix follows Cabal's plan; nixpkgs uses its own versions of dependencies.",
      { example: '"nixpkgs"', literal: true },
    ),
    projectFile: option(z.string().optional(), "The project file in `src`. A name that ends in `.yaml` is Stack's.", {
      example: '"stack.yaml"',
      defaultText: "cabal.project, or else stack.yaml",
    }),
    compilers: option(
      z.array(compiler()).min(1).default([usualSeries]),
      "The compilers to build with. Each gets a shell, and each but the default one a prefix.",
      { example: '[ "ghc96" "ghc912" ]' },
    ),
    defaultCompiler: option(compiler().optional(), "The compiler of the outputs with no prefix.", {
      example: '"ghc96"',
      defaultText: "the first of `compilers`",
    }),
    crossTargets: option(
      z.array(z.enum(Object.keys(crossTargets) as [CrossTargetName])).default([]),
      "Other platforms to build for. Each adds a prefix, on the systems that can build it.",
      { example: '[ "windows" "static" ]' },
    ),
    profiling: option(z.boolean().default(false), "Adds a build with profiling, and its shell, as `profiled`.", {
      example: "true",
    }),
    coverage: option(
      coverage.prefault({}),
      "Test coverage, measured on a copy so that the usual builds stay as they are.",
      {
        example: "{ enable = true; }",
      },
    ),
    cardano: option(
      z.boolean().default(false),
      "Adds the Cardano package repository (CHaP) and the crypto libraries that its packages need.",
      { example: "true", literal: true },
    ),
    indexState: option(
      matching(
        /^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}Z$/,
        "a time in UTC such as 2026-01-31T00:00:00Z",
      ).optional(),
      "Hides what reached Hackage after this time.",
      { example: '"2026-01-31T00:00:00Z"', defaultText: "the `index-state` of cabal.project" },
    ),
    cabalProjectLocal: cabalProjectLocal("More lines for cabal.project, seen only by Nix."),
    sha256map: option(
      z.record(z.string(), z.union([z.string(), z.record(z.string(), z.string())])).default({}),
      "Hashes of git dependencies by address and commit, where the project file has no `--sha256` comment.",
      {
        example: '{ "https://github.com/owner/name"."v1.0" = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU="; }',
      },
    ),
    inputMap: option(
      anySet().default({}),
      "What to use in place of an address in cabal.project, such as a flake input.",
      {
        example: '{ "https://github.com/owner/name" = inputs.name; }',
      },
    ),
    pkgconfigMappings: option(
      z.record(z.string(), z.array(z.string())).default({}),
      "The nixpkgs packages that provide a `pkgconfig-depends` name which haskell.nix does not know.",
      { example: '{ libpq = [ "libpq" ]; }' },
    ),
    materialized: option(
      nixPath({ mayBeMissing: true }).optional(),
      "A folder of saved build plans, which spare Nix the planning. `nix run .#update-materialized` writes them.",
      { example: "./materialized" },
    ),
    evalSystem: option(
      systemName().optional(),
      "The system that makes the plans of all systems, so that one machine can run `nix flake show`.",
      { example: '"x86_64-linux"', defaultText: "each system makes its own" },
    ),
    packages: option(packagesSchema.default({}), "Settings of local packages and dependencies, by name.", {
      example: '{ hello.ghcOptions = [ "-Werror" ]; }',
    }),
    executables: option(
      z.record(offering("executable"), executableSchema).default({}),
      "What to install with an executable, by its name or as `package:exe:name`.",
      { example: '{ hello.completions = "optparse-applicative"; }' },
    ),
    defaultExecutable: option(offering("executable").optional(), "What `nix build` and `nix run` choose.", {
      example: '"hello"',
      defaultText: "the only executable, if there is just one",
    }),
    variants: option(
      z.record(plainName(), variant).default({}),
      "Further builds, each with its name as a prefix and a shell. One named after a compiler or `profiled` changes that build.",
      { example: "{ fast.packages.hello.flags.fast = true; }" },
    ),
    modules: modules("haskell.nix modules, for what `packages` has no option for. `package-keys` is written for you."),
    overlays: option(
      z.array(nixFunction()).default([]),
      "Overlays of the haskell.nix project, or with the nixpkgs backend of the Haskell package set.",
      {
        example: "[ (final: prev: { hello = final.hsPkgs.hello; }) ]",
      },
    ),
    extraArgs: extraArgs("Any other arguments of haskell.nix, as a project module: a set, a function or a file."),
  }),
  renamed,
);

export const options = describeOptions(schema);

export type ProjectOptions = z.output<typeof schema>;
export type ProjectSettings = Setting<ProjectOptions>;
export type VariantSettings = Setting<ProjectOptions["variants"][string]>;
