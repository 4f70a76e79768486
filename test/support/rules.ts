import { expect, test } from "vitest";
import { diagnose } from "./project.ts";

export const COMMIT = "0123456789abcdef0123456789abcdef01234567";
export const HASH = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";
export const ADDRESS = "https://example.org/dep";

export const cabalFile = (rest = "library\n  build-depends: base\n", name = "hello") =>
  `cabal-version: 3.0\nname: ${name}\nversion: 0.1\n${rest}`;

/** A `source-repository-package` with these lines after its three fields. */
export const stanza = (more = `  --sha256: ${HASH}\n`, tag = COMMIT) =>
  `source-repository-package\n  type: git\n  location: ${ADDRESS}\n  tag: ${tag}\n${more}`;

const github = (owner, repo, day, ref?) => ({
  locked: { type: "github", owner, repo, rev: `${repo}-rev`, lastModified: Date.parse(day) / 1000 },
  original: { type: "github", owner, repo, ...(ref && { ref }) },
});

/** A flake.lock for the inputs of `handWritten` and of `adopted`, with each commit's day. */
export function lock({ haskellNix = "2026-08-20", hackage = "2026-08-01", chap = "2026-07-01", more = {} } = {}) {
  const nixpkgs = ["haskell-nix", "nixpkgs-unstable"];
  const nodes = {
    "haskell-nix": {
      ...github("input-output-hk", "haskell.nix", haskellNix),
      inputs: { hackage: ["hackage"], nixpkgs, "nixpkgs-unstable": "unstable" },
    },
    hackage: { ...github("input-output-hk", "hackage.nix", hackage), flake: false },
    CHaP: { ...github("IntersectMBO", "cardano-haskell-packages", chap, "repo"), flake: false },
    unstable: github("NixOS", "nixpkgs", haskellNix, "nixpkgs-unstable"),
    root: { inputs: { "haskell-nix": "haskell-nix", hackage: "hackage", CHaP: "CHaP", nixpkgs } },
  };
  for (const [name, [repository, day, ref]] of Object.entries<string[]>(more)) {
    const [owner, repo] = repository.split("/");
    nodes[`${name}_2`] = github(owner, repo, day, ref);
    nodes.root.inputs[name] = `${name}_2`;
  }
  return { "flake.lock": JSON.stringify({ nodes, root: "root", version: 7 }, null, 2) };
}

export const usualInputs = `
    haskell-nix.url = "github:input-output-hk/haskell.nix";
    haskell-nix.inputs.hackage.follows = "hackage";
    hackage = { url = "github:input-output-hk/hackage.nix"; flake = false; };
    CHaP = { url = "github:IntersectMBO/cardano-haskell-packages?ref=repo"; flake = false; };
    nixpkgs.follows = "haskell-nix/nixpkgs-unstable";`;

/** A package with a flake that calls haskell.nix itself. `project` is added to cabal.project, `args` to the call. */
export function handWritten({
  project = "",
  args = "",
  inputs = usualInputs,
  bindings = "",
  call = "cabalProject'",
} = {}) {
  const compiler = args.includes("compiler-nix-name =") ? "" : 'compiler-nix-name = "ghc96";';
  return {
    "hello.cabal": cabalFile(),
    "cabal.project": `packages: .\n\n${project}`,
    "flake.nix": `{
  inputs = {${inputs}
  };
  outputs = inputs:
    let
      pkgs = import inputs.nixpkgs { system = "x86_64-linux"; overlays = [ inputs.haskell-nix.overlay ]; };
      ${bindings}
      project = pkgs.haskell-nix.${call} ({ lib, ... }: {
        ${args.includes("src =") ? "" : "src = ./.;"}
        ${compiler}
        ${args}
      });
    in project.flake { };
}
`,
  };
}

/** The same package under iog-flake. `options` go into haskell-project.nix. */
export function adopted({ project = "", options = "", config = "" } = {}) {
  return {
    "hello.cabal": cabalFile(),
    "cabal.project": `packages: .\n\n${project}`,
    "nix/haskell-project.nix": `{ inputs, lib, pkgs }:\n{\n  ${options}\n}\n`,
    ...(config && { "nix/config.nix": `{ ${config} }\n` }),
  };
}

export const summaries = (diagnostics) => diagnostics.map(({ severity, code }) => `${severity} ${code}`);

/** One test: `failing` has this one finding, such as `"error flake/not-a-set"`, and each twin has none. */
export function mistake(title, finding, failing, ...twins) {
  test(title, () => {
    expect(summaries(diagnose(failing))).toEqual([finding]);
    for (const twin of twins) expect(diagnose(twin)).toEqual([]);
  });
}
