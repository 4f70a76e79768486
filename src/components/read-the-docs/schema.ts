import * as z from "zod";
import {
  describeOptions,
  enableOption,
  nixFunction,
  nixPackage,
  nixPath,
  offering,
  option,
  withRenamed,
} from "../../options/declare.ts";

const haddock = z.strictObject({
  enable: option(z.boolean().default(false), "Whether to build one Haddock for several packages.", { example: "true" }),
  packages: option(z.array(offering("localPackage")).min(1).optional(), "The Haskell packages to document.", {
    defaultText: "all packages of the project",
    example: '[ "my-core" "my-client" ]',
  }),
  prologue: option(z.string().default(""), "Text for the top of the contents page, in Haddock's markup.", {
    example: '"= The API of my project"',
  }),
});

export const schema = withRenamed(
  z.strictObject({
    enable: enableOption("the documentation"),
    siteDir: option(
      nixPath().nullable().default("docs"),
      "The folder that holds Sphinx's conf.py. With `null` there is no site, and only the combined Haddock is built.",
      { example: "../doc/site" },
    ),
    pythonPackages: option(
      z.union([z.array(z.union([z.string(), nixPackage()])), nixFunction()]).default([]),
      "Sphinx extensions and themes, besides Sphinx and the Read the Docs theme: a list of names in nixpkgs' `python3Packages` and of packages, or a function from that set to a list.",
      { example: '[ "myst-parser" "sphinxcontrib-bibtex" ]' },
    ),
    packages: option(z.array(nixPackage()).default([]), "Programs that the extensions call.", {
      example: '[ "graphviz" ]',
    }),
    sphinxArgs: option(z.array(z.string()).default([]), "Further arguments for `sphinx-build`.", {
      example: '[ "-W" "-n" ]',
    }),
    toolchain: option(
      nixPackage().optional(),
      "A package with `bin/sphinx-build`, to use in place of the one that is made from `pythonPackages`.",
      { example: "pkgs.python3.withPackages (ps: [ ps.sphinx ps.furo ])" },
    ),
    haddock: option(
      haddock.prefault({}),
      "The combined Haddock: `packages.combined-haddock`, and the folder `haddock` of the site.",
      { example: "{ enable = true; }" },
    ),
  }),
  {
    enabled: { to: "enable" },
    includeReadTheDocsSite: { to: "enable" },
    siteFolder: { to: "siteDir" },
    readTheDocsFolder: { to: "siteDir" },
    readTheDocsSiteDir: { to: "siteDir" },
    readTheDocsSiteRoot: { to: "siteDir" },
    sphinxToolchain: { to: "toolchain" },
    combinedHaddock: { to: "haddock" },
    enableCombinedHaddock: { to: "haddock.enable" },
    haddockPrologue: { to: "haddock.prologue" },
    combinedHaddockPrologue: { to: "haddock.prologue" },
    readTheDocsHaddockPrologue: { to: "haddock.prologue" },
    projectPackagesWithHaddock: { to: "haddock.packages" },
    extraHaddockPackages: { help: "list every package to document, by name, in `haddock.packages`" },
    readTheDocsExtraHaddockPackages: { help: "list every package to document, by name, in `haddock.packages`" },
  },
);

export const options = describeOptions(schema);
export type ReadTheDocsSettings = z.output<typeof schema>;
