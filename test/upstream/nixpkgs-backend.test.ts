import { beforeAll, describe, expect, test } from "vitest";
import { generated, predictedNames } from "../support/project.ts";
import { twoPackages } from "../support/two-packages.ts";
import { closureNames, evaluateUpstream, readDerivation } from "../support/upstream.ts";

const files = {
  ...twoPackages,
  "packages/app/app.cabal": `${twoPackages["packages/app/app.cabal"]}
benchmark speed
  type: exitcode-stdio-1.0
  main-is: Main.hs
  build-depends: base, greeting, tasty-bench

test-suite golden
  type: exitcode-stdio-1.0
  main-is: Main.hs
  build-depends: base, hspec
`,
  "cabal.project": "packages: packages/*\npackage pandoc\n  flags: +embed_data_files\n",
  "vendor/vendored.cabal": "name: vendored\nversion: 1\nlibrary\n",
  "nix/config.nix": '{ systems = [ "x86_64-linux" "aarch64-darwin" ]; }',
  "nix/haskell-project.nix": `{
    backend = "nixpkgs";
    compilers = [ "ghc910" "ghc912" ];
    profiling = true;
    coverage = { enable = true; reports.unit.tests = [ "greeting:test:spec" ]; };
    packages = {
      greeting = { ghcOptions = [ "-Wall" ]; components.tests.spec = { testFlags = [ "a b" ]; buildTools = [ "jq" ]; }; };
      app.components.tests.golden.doCheck = false;
      aeson = { version = "2.1.0.0"; jailbreak = true; flags.ordered-keymap = false; };
      lens.doCheck = false;
      fresh = { version = "1.0"; hash = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU="; };
      vendored.path = ../vendor;
    };
    variants.loud.packages.greeting = { flags.loud = true; ghcOptions = [ "-O2" ]; };
    overlays = [ (final: prev: { alias = final.greeting; }) ];
  }`,
  "nix/shell.nix": `{
    withHoogle = true;
    tools = { cabal = "latest"; haskell-language-server = "latest"; hlint = "3.5"; };
    haskell.additional = [ "lens" ];
  }`,
  "nix/hydra-jobs.nix": "{ }",
  "nix/per-system-outputs.nix": `{ project }: {
    legacyPackages = { inherit (project.hsPkgs) aeson fresh lens pandoc vendored alias; haddock = project.haddock { }; };
  }`,
};

/** Every derivation of a system by its dotted name, and each app by its program. */
const everything = `flake:
  let
    walk = path: value:
      if lib.isDerivation value then { \${path} = value.drvPath; }
      else if value ? program then { \${path} = value.program; }
      else lib.concatMapAttrs (name: walk "\${path}.\${name}") value;
  in lib.concatMapAttrs (group: bySystem: walk group bySystem.\${system})
    { inherit (flake) packages apps checks devShells hydraJobs legacyPackages; }`;

describe("the nixpkgs backend on real nixpkgs", () => {
  let dir: string;
  let paths: Record<string, string>;
  const derivation = (name: string) => readDerivation(paths[name]);
  const input = (name: string, start: string) => {
    const { inputs, inputNames } = derivation(name);
    return readDerivation(inputs[inputNames.findIndex((one) => new RegExp(`^${start}`).test(one))]);
  };
  const defaults = (env) => env.setupCompilerEnvironmentPhase;
  beforeAll(() => {
    dir = generated(files);
    paths = evaluateUpstream(dir, everything);
  });

  test("`outputs` predicts exactly the names that Nix finds", () => {
    expect(Object.keys(paths).sort()).toEqual(predictedNames(dir));
    expect(paths).toHaveProperty(["packages.app:test:golden"]);
    expect(paths).not.toHaveProperty(["checks.app:test:golden"]);
  });

  test("it does so on macOS too", () => {
    const system = "aarch64-darwin";
    expect(Object.keys(evaluateUpstream(dir, everything, { system })).sort()).toEqual(predictedNames(dir, system));
  });

  test("each build has its own compiler, and the local packages depend on each other", () => {
    expect(derivation("packages.greeting:lib:greeting").inputNames).toContain("ghc-9.10.3");
    expect(derivation("packages.ghc912:greeting:lib:greeting").inputNames).toContainEqual(
      expect.stringMatching(/^ghc-9\.12\./),
    );
    expect(input("packages.hello", "app-0.2").inputs).toContain(paths["packages.greeting:lib:greeting"]);
    expect(paths["legacyPackages.alias"]).toBe(paths["packages.greeting:lib:greeting"]);
  });

  test("flags and options reach Cabal, a variant's after the project's", () => {
    expect(derivation("packages.greeting:lib:greeting").env.configureFlags).toBe("--ghc-options=-Wall");
    expect(derivation("packages.loud:greeting:lib:greeting").env.configureFlags).toBe(
      "-floud --ghc-options=-Wall --ghc-options=-O2",
    );
    expect(derivation("legacyPackages.pandoc").env.configureFlags).toContain("-fembed_data_files");
  });

  test("dependencies are overridden", () => {
    const aeson = derivation("legacyPackages.aeson");
    expect(aeson).toMatchObject({ name: "aeson-2.1.0.0", env: { configureFlags: "-f-ordered-keymap", doCheck: "" } });
    expect(aeson.env.postPatch).toContain("jailbreak-cabal");
    expect(input("legacyPackages.fresh", "source").env.outputHash).toMatch(/^sha256-47DEQ/);
    expect(derivation("legacyPackages.lens").env.doCheck).toBe("");
    expect(derivation("legacyPackages.vendored").env.src).toMatch(/-vendored-source$/);
  });

  test("only a check runs tests, on top of the installed library", () => {
    expect(derivation("packages.greeting:lib:greeting").env.doCheck).toBe("");
    expect(derivation("packages.greeting:test:spec").env.checkPhase).toBe(":");
    const { env, inputs, inputNames } = derivation("checks.greeting:test:spec");
    expect(env).toMatchObject({ doCheck: "1", outputs: "out" });
    expect(env.configureFlags).toContain("test:spec --disable-tests");
    expect(env.preCheck).toContain("checkFlagsArray+=(spec '--test-option=a b')");
    expect(env.checkPhase).toContain("checkFlagsArray[@]");
    expect(inputs).toContain(paths["packages.greeting:lib:greeting"]);
    expect(inputNames).toContainEqual(expect.stringMatching(/^jq-/));
    expect(derivation("packages.app:bench:speed").inputNames).toContainEqual(expect.stringMatching(/^tasty-bench-/));
  });

  test("profiling and coverage are on in their own copies alone", () => {
    expect(defaults(input("packages.hello", "app-0.2").env)).toMatch(/--disable-profiling.*--disable-coverage/);
    expect(defaults(input("packages.profiled:app:exe:hello", "app-0.2").env)).toContain("--enable-profiling");
    for (const report of ["coverage-report", "greeting:coverage-report", "coverage-report-unit"]) {
      expect(defaults(input(`packages.${report}`, "greeting-0.1").env)).toContain("--enable-coverage");
      expect(input(`packages.${report}`, "greeting-test-spec-check").env.preCheck).toContain("HPCTIXDIR");
    }
  });

  test("the combined Haddock takes the library's pages", () => {
    expect(derivation("legacyPackages.haddock").env.packageDocs).toMatch(/^greeting=\S+-greeting-0\.1-doc$/);
  });

  test("a shell has its compiler, tools, Hoogle and dependencies, and no local package", () => {
    const ghc = input("devShells.ghc912", "ghc-9.12");
    expect(ghc.name).toMatch(/-with-packages$/);
    expect(ghc.inputNames).toContain("hoogle-with-packages");
    for (const name of ["lens", "tasty-bench"])
      expect(ghc.inputNames).toContainEqual(expect.stringMatching(`^${name}-\\d`));
    expect(closureNames(paths["devShells.ghc912"]).filter((name) => /^(greeting|app)-\d/.test(name))).toEqual([]);
    expect(input("devShells.ghc912", "haskell-language-server-[0-9]").inputNames).toContainEqual(
      expect.stringMatching(/^ghc-9\.12\./),
    );
    expect(input("devShells.ghc912", "hlint-3.5").inputNames).toContain("ghc-9.10.3");
  });
});
