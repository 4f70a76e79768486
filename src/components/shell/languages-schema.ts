import * as z from "zod";
import { anyValue, matching, nixPackage, option } from "../../options/declare.ts";

const releaseName = matching(/^[A-Za-z0-9][A-Za-z0-9._+-]*$/, "letters, digits and `._+-`, such as `Path-Tiny`");
const libraries = z.array(z.union([z.string(), nixPackage()]));

const enable = (language: string) =>
  option(z.boolean().default(true), `Set to false to leave ${language} out and keep these lines.`, {
    example: "false",
  });

const release = (index: string) => ({
  version: option(matching(/^[A-Za-z0-9][A-Za-z0-9._+!-]*$/, "a version such as `1.2.0`"), "The release's version.", {
    example: '"1.2.0"',
  }),
  hash: option(
    matching(
      /^(|sha256-[A-Za-z0-9+/]{43}=|sha512-[A-Za-z0-9+/]{86}==|[0-9a-f]{64}|[0-9a-z]{52})$/,
      "a hash such as `sha256-...=`",
    ),
    `The hash of the download. \`iog-flake add ${index}\` looks it up. With an empty string, Nix fails and prints it.`,
    { example: '"sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU="' },
  ),
  extraArgs: option(z.record(z.string(), anyValue()).default({}), "Raw arguments for nixpkgs' builder.", {
    example: "{ doCheck = true; }",
  }),
});

const pypiRelease = z.strictObject({
  ...release("pypi"),
  url: option(z.string().optional(), "The address of a wheel or a source archive.", {
    example: '"https://example.org/cowsay-6.1-py3-none-any.whl"',
    defaultText: "PyPI's source archive of this name and version",
  }),
  dependencies: option(libraries.default([]), "What it imports: names under `pypi`, or else in nixpkgs.", {
    example: '[ "requests" ]',
  }),
  buildSystem: option(
    libraries.default(["setuptools"]),
    "What builds a source archive, as `build-system.requires` in its pyproject.toml has it. A wheel needs none.",
    { example: '[ "hatchling" ]' },
  ),
});

const cpanRelease = z.strictObject({
  ...release("cpan"),
  url: option(z.string().optional(), "The address of the archive.", {
    example: '"mirror://cpan/authors/id/D/DA/DAGOLDEN/Path-Tiny-0.146.tar.gz"',
    defaultText: "the archive of this name and version under CPAN's modules/by-module",
  }),
  dependencies: option(libraries.default([]), "What it uses: distributions under `cpan`, or else in nixpkgs.", {
    example: '[ "Try-Tiny" ]',
  }),
  buildDependencies: option(libraries.default([]), "The distributions that only its build needs.", {
    example: '[ "Module-Build-Tiny" ]',
  }),
  buildScript: option(z.enum(["Makefile.PL", "Build.PL"]).default("Makefile.PL"), "The script that builds it.", {
    example: '"Build.PL"',
  }),
});

export const python = z.strictObject({
  enable: enable("Python"),
  package: option(nixPackage().optional(), "The interpreter.", { example: '"python312"', defaultText: "python3" }),
  packages: option(libraries.default([]), "Python packages from nixpkgs, by name.", {
    example: '[ "requests" "pyyaml" ]',
  }),
  pypi: option(
    z.record(releaseName, pypiRelease).default({}),
    "Releases that nixpkgs lacks, by their name on PyPI. `iog-flake add pypi NAME@VERSION` writes one.",
    { example: '{ cowsay = { version = "6.1"; hash = ""; }; }' },
  ),
});

export const perl = z.strictObject({
  enable: enable("Perl"),
  package: option(nixPackage().optional(), "The interpreter.", { example: "pkgs.perl", defaultText: "perl" }),
  packages: option(libraries.default([]), "Perl distributions from nixpkgs, as `Path-Tiny` or `Path::Tiny`.", {
    example: '[ "JSON" "Path::Tiny" ]',
  }),
  cpan: option(
    z.record(releaseName, cpanRelease).default({}),
    "Releases that nixpkgs lacks, by the name of their distribution. `iog-flake add cpan NAME` writes one.",
    { example: '{ Path-Tiny = { version = "0.146"; hash = ""; }; }' },
  ),
});
