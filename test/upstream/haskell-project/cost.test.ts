import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { twoPackages, withSettings } from "../../support/haskell-project.ts";
import { folderWith, generated } from "../../support/project.ts";
import { evaluateUpstream } from "../../support/upstream.ts";

const byHand = `{
  inputs.haskell-nix.url = "github:input-output-hk/haskell.nix";
  inputs.nixpkgs.follows = "haskell-nix/nixpkgs-unstable";
  outputs = { nixpkgs, haskell-nix, ... }: let
    pkgs = import nixpkgs { system = "x86_64-linux"; inherit (haskell-nix) config; overlays = [ haskell-nix.overlay ]; };
    project = pkgs.haskell-nix.cabalProject' {
      src = ./.;
      compiler-nix-name = "ghc910";
      shell = { withHoogle = false; tools = { cabal = "latest"; haskell-language-server = "latest"; }; };
    };
  in { devShells.x86_64-linux.default = project.shell; };
}`;

/** Nix's own counts, which unlike a clock are the same on every run. */
function costOfShell(dir: string) {
  const path = join(folderWith(), "statistics.json");
  vi.stubEnv("NIX_SHOW_STATS", "1");
  vi.stubEnv("NIX_SHOW_STATS_PATH", path);
  evaluateUpstream(dir, "flake: flake.devShells.x86_64-linux.default.drvPath");
  const { nrFunctionCalls, nrThunks, gc } = JSON.parse(readFileSync(path, "utf8"));
  return { calls: nrFunctionCalls, thunks: nrThunks, bytes: gc.totalBytes };
}

afterEach(() => vi.unstubAllEnvs());

it("evaluates the default shell with at most 5% more work than a minimal flake", () => {
  const least = costOfShell(folderWith({ ...twoPackages, "flake.nix": byHand }));
  const ours = costOfShell(
    generated(
      withSettings('{ compilers = [ "ghc910" "ghc912" ]; profiling = true; crossTargets = [ "windows" ]; }', {
        "nix/shell.nix": '{ tools = { cabal = "latest"; haskell-language-server = "latest"; }; }',
        "nix/hydra-jobs.nix": "{ }",
      }),
    ),
  );
  for (const measure of ["calls", "thunks", "bytes"]) expect(ours[measure] / least[measure]).toBeLessThan(1.05);
});
