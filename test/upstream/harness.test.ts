import { afterEach, describe, expect, test, vi } from "vitest";
import { standIn } from "../support/host.ts";
import { fixtureFolder, greeterProject } from "../support/nix-fixture.ts";
import { closureNames, evaluateUpstream, readDerivation, storeName, upstreamFailure } from "../support/upstream.ts";

const dir = fixtureFolder({
  ...greeterProject,
  "stack.yaml": "snapshot: lts-22.44\npackages: [., words]\n",
  "flake.nix": `{
    inputs = {
      haskell-nix = { url = "github:input-output-hk/haskell.nix"; inputs.hackage.follows = "hackage"; };
      nixpkgs.follows = "haskell-nix/nixpkgs-unstable";
      hackage = { url = "github:input-output-hk/hackage.nix"; flake = false; };
      CHaP = { url = "github:IntersectMBO/cardano-haskell-packages?ref=repo"; flake = false; };
      iohk-nix = { url = "github:input-output-hk/iohk-nix"; inputs.nixpkgs.follows = "nixpkgs"; };
      git-hooks = { url = "github:cachix/git-hooks.nix"; inputs.nixpkgs.follows = "nixpkgs"; };
      other.url = "flake:other";
    };
    outputs = { self, nixpkgs, haskell-nix, iohk-nix, ... }: let
      pkgsWith = overlays: system: import nixpkgs { inherit system overlays; inherit (haskell-nix) config; };
      projectWith = overlays: system: (pkgsWith overlays system).haskell-nix.cabalProject' {
        src = ./.;
        compiler-nix-name = nixpkgs.lib.mkDefault "ghc96";
        shell.tools = { cabal = "latest"; hlint = "3.8"; };
      };
    in {
      plain = projectWith [ haskell-nix.overlay ];
      cardano = projectWith (with iohk-nix.overlays; [ crypto haskell-nix.overlay haskell-nix-crypto cardano-lib haskell-nix-extra ]);
      stack = system: (pkgsWith [ haskell-nix.overlay ] system).haskell-nix.stackProject' { src = self; };
    };
  }`,
});

/** The `drvPath` of each attribute of a set, written in terms of `project`, `pkgs` and `flake`. */
const drvPaths = (set: string, { project = "plain", ...options } = {}) =>
  evaluateUpstream(
    dir,
    `flake: let project = flake.${project} system; pkgs = flake.inputs.nixpkgs.legacyPackages.\${system};
      in lib.mapAttrs (_: each: each.drvPath) (${set})`,
    options,
  );

const essentials = `{
  inherit (project.hsPkgs.greeter.components) library;
  inherit (project.hsPkgs.greeter.components.exes) greet;
  inherit (project.hsPkgs.greeter.checks) spec;
  inherit (project) shell projectCoverageReport roots;
  plan = project.flake'.hydraJobs.plan-nix or project.stack-nix;
}`;

describe("haskell.nix", () => {
  test.each(["plain", "cardano", "stack"])("a %s project reaches its derivations", (project) => {
    const paths = drvPaths(essentials, { project });
    expect(readDerivation(paths.library).inputNames).toContain("wordlist-lib-wordlist-0.1");
    expect(readDerivation(paths.greet).inputNames).toContain("greeter-lib-greeter-1.2");
    expect(storeName(paths.spec)).toBe("greeter-test-spec-1.2-check");
    expect(closureNames(paths.shell)).toContain("ghc-9.6.7");
    expect(closureNames(paths.projectCoverageReport)).toContain("greeter-test-spec-1.2-check");
    expect(storeName(paths.plan)).toMatch(/-to-nix-pkgs$/);
  });

  test.each(["aarch64-linux", "aarch64-darwin"])("evaluates for %s", (system) => {
    expect(readDerivation(drvPaths(essentials, { system }).greet).system).toBe(system);
  });

  test.each([
    ["musl64", "x86_64-unknown-linux-musl"],
    ["aarch64-multiplatform", "aarch64-unknown-linux-gnu"],
    ["mingwW64", "x86_64-w64-mingw32"],
    ["ucrt64", "x86_64-w64-mingw32"],
    ["ghcjs", "javascript-unknown-ghcjs"],
    ["wasi32", "wasm32-unknown-wasi"],
  ])("cross-compiles for %s", (target, triple) => {
    const cross = `(project.appendModule { compiler-nix-name = "ghc912"; }).projectCross.${target}`;
    const paths = drvPaths(`let p = ${cross}; in p.flake'.packages // p.flake'.checks // { inherit (p) roots shell; }`);
    expect(readDerivation(paths["greeter:exe:greet"]).env.configurePhase).toContain(`${triple}-ghc`);
  });

  test("each series has its own compiler, and its own tools", () => {
    const shells = drvPaths(
      'lib.genAttrs [ "ghc98" "ghc910" "ghc912" "ghc914" ] (compiler-nix-name: (project.appendModule { inherit compiler-nix-name; }).shell)',
    );
    for (const [series, shell] of Object.entries<string>(shells)) {
      const hlint = readDerivation(shell).inputs.find((path) => storeName(path) === "hlint-exe-hlint-3.8");
      expect(readDerivation(hlint).env.compiler).toMatch(series);
      expect(closureNames(shell).join()).toContain(`ghc-9.${series.slice(4)}.`);
    }
  });

  test("a flag reaches the build, and a dependency can be overridden", () => {
    const modules = "[ { packages.greeter.flags.loud = true; packages.containers.doHaddock = false; } ]";
    const { library } = drvPaths(
      `{ inherit ((project.appendModule { modules = ${modules}; }).hsPkgs.greeter.components) library; }`,
    );
    expect(Object.values(readDerivation(library).env).join()).toContain("--flags=loud");
  });

  test.each([
    ["{ modules = [ { packages.absent.doCheck = false; } ]; }", "`packages.absent' does not exist"],
    ["{ compilers = [ ]; }", "`compilers' does not exist"],
    ['{ shell.tools.fourmolu.verison = "1"; }', "`verison' does not exist"],
    ['{ compiler-nix-name = "ghc92"; }', "older than the oldest GHC"],
  ])("refuses %s", (module, message) => {
    expect(upstreamFailure(dir, `flake: ((flake.plain system).appendModule ${module}).shell.drvPath`)).toContain(
      message,
    );
  });

  test("a described plan replaces the one on disk", () => {
    const plan = { packages: [{ name: "solo", components: [{ kind: "exe", name: "one" }] }] };
    expect(Object.keys(drvPaths("project.flake'.packages", { plan }))).toEqual(["solo:exe:one"]);
  });
});

describe("nixpkgs and git-hooks.nix", () => {
  test("packages that are written in Haskell, or checked by one, evaluate", () => {
    const paths = drvPaths(`{
      inherit (pkgs) cabal-install fourmolu hlint ormolu stylish-haskell haskell-language-server ghcid hpack;
      inherit (pkgs) pre-commit nixfmt pandoc shellcheck stack;
      inherit (pkgs.haskellPackages) cabal-fmt cabal-gild hoogle;
      script = pkgs.writeShellApplication { name = "script"; text = "true"; };
    }`);
    expect(readDerivation(paths.script).inputNames.join()).toMatch(/shellcheck/i);
  });

  test.each(["ghc96", "ghc98", "ghc910", "ghc912", "ghc914"])(
    "a package set of %s takes local packages",
    (compiler) => {
      const paths = drvPaths(`let
      set = pkgs.haskell.packages.${compiler}.override { overrides = self: _: {
        greeter = self.callCabal2nixWithOptions "greeter" flake.outPath "-floud" { };
        wordlist = self.callCabal2nix "wordlist" "\${flake}/words" { };
        pinned = self.callHackage "acme-box" "1.5" { };
      }; };
    in {
      inherit (set) greeter pinned cabal-install fourmolu hlint haskell-language-server;
      shell = set.shellFor { packages = ps: [ ps.greeter ]; withHoogle = true; };
    }`);
      expect(readDerivation(paths.greeter).inputNames).toContain("wordlist-0.1");
      expect(readDerivation(paths.greeter).env.configureFlags).toContain("-floud");
      expect(storeName(paths.pinned)).toBe("acme-box-1.5");
    },
  );

  test("hooks reach the check's derivation", () => {
    const hooks = '[ "fourmolu" "hlint" "ormolu" "stylish-haskell" "cabal-fmt" "cabal-gild" "nixfmt" "shellcheck" ]';
    const { check } = drvPaths(`{
      check = flake.inputs.git-hooks.lib.\${system}.run { src = flake; hooks = lib.genAttrs ${hooks} (_: { enable = true; }); };
    }`);
    expect(closureNames(check).join()).toMatch(/fourmolu-\d/);
  });

  test("the host tier's library has no name that the real one lacks", () => {
    const extra = "flake: lib.subtractLists (lib.attrNames lib) (lib.attrNames flake.inputs.other.lib)";
    expect(evaluateUpstream(dir, extra, { inputs: { other: standIn("nixpkgs") } })).toEqual([]);
  });
});

describe("the harness", () => {
  afterEach(() => vi.unstubAllEnvs());

  test("builds nothing", () => {
    const built = 'flake: import (flake.inputs.nixpkgs.legacyPackages.${system}.writeText "one.nix" "1")';
    expect(upstreamFailure(dir, built)).toContain("allow-import-from-derivation");
  });

  test("reads nothing outside the flake and the checkouts", () => {
    expect(upstreamFailure(dir, `_: builtins.readFile ${JSON.stringify(import.meta.filename)}`)).toContain(
      "restricted",
    );
  });

  test("says what it lacks", () => {
    expect(upstreamFailure(dir, "flake: flake.inputs.other.lib")).toContain("`other` has no checkout");
    vi.stubEnv("IOG_FLAKE_UPSTREAM", "");
    expect(() => evaluateUpstream(dir, "_: 1")).toThrow("set IOG_FLAKE_UPSTREAM");
  });
});
