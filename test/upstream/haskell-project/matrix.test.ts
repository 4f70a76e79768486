import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { exposingProject, outputNames, withSettings } from "../../support/haskell-project.ts";
import { nix, outputOf } from "../../support/nix.ts";
import { generated, predictedNames } from "../../support/project.ts";
import { closureNames, evaluateUpstream, readDerivation } from "../../support/upstream.ts";

const drvPaths = (group: string) => `lib.mapAttrs (_: each: each.drvPath) flake.${group}.\${system}`;
const compilerOf = (drvPath: string) =>
  closureNames(drvPath).flatMap((name) => /^ghc-(9\.\d+)\.\d+$/.exec(name)?.[1] ?? []);
const configured = (drvPath: string) => readDerivation(drvPath).env.configurePhase;
const built = (drvPath: string) => Object.values(readDerivation(drvPath).env).join("\n");

describe("compilers, profiling and variants", () => {
  const dir = generated(
    withSettings(
      `{
        compilers = [ "ghc912" "ghc96" ];
        defaultCompiler = "ghc96";
        profiling = true;
        packages.core = { flags.loud = false; ghcOptions = [ "-O2" ]; };
        packages.core.components.tests.spec = { buildTools = [ "jq" ]; testFlags = [ "two words" ]; preCheck = "echo ready"; };
        packages.core.components.tests.spec.ghcOptions = [ "-threaded" ];
        packages.app.ghcOptions = [ "\\"-with-rtsopts=-N -A64m\\"" "-DWHO=$(id)" ];
        variants.loud.packages.core = { flags.loud = true; ghcOptions = [ "-O0" ]; doCheck = false; };
        variants.loud.packages.app.components.exes.greet.buildable = false;
      }`,
      { "nix/shell.nix": '{ tools = { hlint = "3.8"; cabal-fmt = "latest"; }; }' },
    ),
  );
  const found = evaluateUpstream(
    dir,
    `flake: {
      names = (${outputNames}) flake;
      packages = ${drvPaths("packages")};
      checks = ${drvPaths("checks")};
      shells = ${drvPaths("devShells")};
      program = flake.apps.\${system}.default.program;
    }`,
  );

  it("has the outputs that were predicted", () => {
    expect(found.names).toEqual(predictedNames(dir));
    expect(Object.keys(found.checks)).toEqual(["core:test:spec", "ghc912:core:test:spec", "profiled:core:test:spec"]);
    expect(found.packages).not.toHaveProperty(["loud:app:exe:greet"]);
    expect(found.packages.default).toBe(found.packages["app:exe:greet"]);
    expect(found.program).toMatch(/-app-exe-greet-0\.1\/bin\/greet$/);
  });

  it("builds each prefix, and fills each shell, with its own compiler", () => {
    expect(configured(found.packages["core:lib:core"])).toContain("--with-ghc=");
    expect(compilerOf(found.packages["core:lib:core"])).not.toContain("9.12");
    expect(compilerOf(found.packages["ghc912:core:lib:core"])).toContain("9.12");
    expect(found.shells.default).not.toBe(found.shells.ghc912);
    expect(readDerivation(found.shells.ghc96).env.NIX_GHC_LIBDIR).toContain("ghc-9.6");
    expect(readDerivation(found.shells.ghc912).env.NIX_GHC_LIBDIR).toContain("ghc-9.12");
  });

  it("builds tools with the shell's compiler, unless that is known to fail", () => {
    const tools = readDerivation(found.shells.ghc912)
      .inputs.filter((path) => /-exe-/.test(path))
      .map((path) => readDerivation(path).env)
      .map(({ tool, version, compiler }) => `${tool} ${version} ${compiler}`);
    expect(tools.sort()).toEqual(["cabal-fmt latest ghc967", "hlint 3.8 ghc9124"]);
  });

  it("profiles only the profiled build", () => {
    expect(configured(found.packages["profiled:app:exe:greet"])).toContain("--enable-profiling");
    expect(configured(found.packages["profiled:core:lib:core"])).toContain("--enable-library-profiling");
    expect(configured(found.packages["app:exe:greet"])).toContain("--disable-profiling");
  });

  it("lets a variant's flags and options outrank the project's", () => {
    expect(built(found.packages["core:lib:core"])).toMatch(/--flags="?-loud/);
    expect(built(found.packages["loud:core:lib:core"])).toMatch(/--flags="?loud/);
    expect(built(found.packages["loud:core:lib:core"])).toMatch(/-O2.*-O0/);
  });

  it("gives a component the options of its package, from the project and the variant, and then its own", () => {
    expect(configured(found.packages["core:test:spec"])).toMatch(/-O2" \S*-threaded/);
    expect(configured(found.packages["loud:core:test:spec"])).toMatch(/-O2" \S*-O0" \S*-threaded/);
  });

  it("hands quotes and dollars in an option to Cabal as they are", () => {
    const [, words] = /^\$SETUP_HS configure (.*)$/m.exec(configured(found.packages["app:exe:greet"])) ?? [];
    const given = execFileSync("bash", ["-c", `cat() { :; }; printf '%s\\n' ${words}`], { encoding: "utf8" });
    expect(given.split("\n")).toEqual(
      expect.arrayContaining(['--ghc-options="-with-rtsopts=-N -A64m"', "--ghc-options=-DWHO=$(id)"]),
    );
  });

  it("runs a test suite with its tools, hook and arguments", () => {
    const { env, inputNames } = readDerivation(found.checks["core:test:spec"]);
    expect(env.buildPhase).toContain("'two words'");
    expect(env.preCheck).toBe("echo ready");
    expect(inputNames.some((name) => name.startsWith("jq-"))).toBe(true);
  });
});

describe("the newest compiler", () => {
  const dir = generated(
    withSettings('{ compilers = [ "ghc914" "ghc910" ]; crossTargets = [ "javascript" ]; }', {
      "nix/shell.nix": '{ withHoogle = true; tools.haskell-language-server = "latest"; }',
    }),
  );
  const found = evaluateUpstream(dir, `flake: { names = (${outputNames}) flake; shells = ${drvPaths("devShells")}; }`);

  /** Each tool in a shell's closure, with its compiler and whether its plan may pass over bounds. */
  function toolsOf(shell: string) {
    const closure = (path: string) => outputOf(nix(["path-info", "--recursive", "--derivation", path])).split("\n");
    const isRelaxed = (plan: string) =>
      readDerivation(plan)
        .inputs.filter((path) => path.endsWith("-cabal.project.drv"))
        .some((path) => readDerivation(path).env.text.includes("allow-newer"));
    const tools = closure(shell)
      .filter((path) => /-exe-(hoogle|haskell-language-server)-latest\.drv$/.test(path))
      .map((path) => readDerivation(path).env)
      .map(({ tool, compiler, plan }) => `${tool} ${compiler}${isRelaxed(plan) ? " relaxed" : ""}`);
    return [...new Set(tools)].sort();
  }

  it("has Hoogle built by another, and the language server's bounds relaxed", () => {
    expect(toolsOf(found.shells.default)).toEqual(["haskell-language-server ghc9141 relaxed", "hoogle ghc9124"]);
    expect(toolsOf(found.shells.ghc910)).toEqual(["haskell-language-server ghc9103", "hoogle ghc9103"]);
  });

  it("builds JavaScript, which haskell.nix's GHC 9.10 does not", () => {
    expect(found.names).toEqual(predictedNames(dir));
    expect(found.names).toContain("packages.javascript:core:lib:core");
    expect(found.names).not.toContain("packages.ghc910-javascript:core:lib:core");
  });
});

describe("cross targets", () => {
  const dir = generated(
    withSettings(
      `{
        compilers = [ "ghc96" "ghc912" ];
        crossTargets = [ "windows" "static" "javascript" "wasm" ];
        modules = [ ({ pkgs, lib, ... }: {
          packages = lib.mkIf pkgs.stdenv.hostPlatform.isWindows { Win32-network.doHaddock = false; };
        }) ({ pkgs, ... }: { packages.core.ghcOptions = [ "-DHOST=\${pkgs.stdenv.hostPlatform.config}" ]; }) ];
      }`,
    ),
  );

  it("builds each for its own platform, with modules that see that platform", () => {
    const names = ["windows", "static", "javascript", "ghc912-wasm"];
    const found = evaluateUpstream(
      dir,
      `flake: {
        names = (${outputNames}) flake;
        paths = map (prefix: flake.packages.\${system}."\${prefix}:core:lib:core".drvPath) [ "${names.join('" "')}" ];
      }`,
    );
    expect(found.names).toEqual(predictedNames(dir));
    expect(found.paths.map((path) => /-DHOST=([\w-]+)/.exec(built(path))?.[1])).toEqual([
      "x86_64-w64-mingw32",
      "x86_64-unknown-linux-musl",
      "javascript-unknown-ghcjs",
      expect.stringMatching(/^wasm32-unknown-wasi/),
    ]);
    expect(found.names).toContain("apps.static:app:exe:greet");
    expect(found.names).not.toContain("apps.windows:app:exe:greet");
  });

  it.each([
    ["aarch64-darwin", ["ghc912", "ghc912-javascript", "ghc912-wasm", "javascript"]],
    ["aarch64-linux", ["ghc912", "ghc912-javascript", "ghc912-static", "ghc912-wasm", "javascript", "static"]],
  ])("offers on %s only what that can build", (system, prefixes) => {
    const names: string[] = evaluateUpstream(dir, outputNames, { system });
    expect(names).toEqual(predictedNames(dir, system));
    expect(names.flatMap((name) => /^packages\.(.*):core:lib:core$/.exec(name)?.[1] ?? []).sort()).toEqual(prefixes);
  });
});

describe("coverage and Haddock", () => {
  const settings = `{
    coverage.enable = true;
    coverage.reports.unit = { tests = [ "core:test:spec" ]; libraries = [ "core" ]; };
    packages.core.doHaddock = false;
  }`;
  const dir = generated(withSettings(settings, exposingProject));
  const found = evaluateUpstream(
    dir,
    `flake: let inherit (flake.legacyPackages.\${system}) project; in {
      names = (${outputNames}) flake;
      packages = ${drvPaths("packages")};
      chosen = (project.haddock { packages = [ "core" "app" ]; }).drvPath;
      all = (project.haddock { }).drvPath;
    }`,
  );

  it("measures a copy, and leaves the usual builds alone", () => {
    expect(found.names).toEqual(predictedNames(dir));
    const libraries = (report: string) => readDerivation(report).inputs.filter((path) => /-lib-/.test(path));
    const [measured, ...others] = libraries(found.packages["coverage-report-unit"]);
    expect(others).toEqual([]);
    expect(configured(measured)).toContain("--enable-coverage");
    expect(configured(found.packages["core:lib:core"])).not.toContain("--enable-coverage");
    expect(libraries(found.packages["core:coverage-report"])).toHaveLength(2);
    expect(readDerivation(found.packages["core:coverage-report"]).inputNames).toContain("core-test-spec-1.0-check");
    expect(readDerivation(found.packages["coverage-report"]).inputNames).toEqual(
      expect.arrayContaining(["app-coverage-report", "core-coverage-report"]),
    );
  });

  it("documents a package that is asked for by name, even with doHaddock off", () => {
    const documented = (site: string) => readDerivation(site).env.packageDocs.match(/\w+(?==)/g);
    expect(documented(found.chosen)).toEqual(["app", "core"]);
    expect(documented(found.all)).toEqual(["app"]);
  });
});

describe("the shell's selection", () => {
  it("holds the dependencies of the chosen packages, and takes extraArgs.shell too", () => {
    const dir = generated(
      withSettings(
        '{ extraArgs = { pkgs, ... }: { shell = { shellHook = "echo raw"; buildInputs = [ pkgs.zlib ]; }; }; }',
        {
          "nix/shell.nix":
            '{ shellHook = "echo own"; shells.app.haskell = { packages = [ "app" ]; exactDeps = true; }; }',
        },
      ),
    );
    const shells = evaluateUpstream(dir, `flake: ${drvPaths("devShells")}`);
    expect(closureNames(shells.default)).not.toContain("core-lib-core-1.0");
    expect(closureNames(shells.app)).toContain("core-lib-core-1.0");
    expect(readDerivation(shells.app).env).toHaveProperty("CABAL_CONFIG");
    const { env, inputNames } = readDerivation(shells.default);
    expect(env).not.toHaveProperty("CABAL_CONFIG");
    expect(env.shellHook).toMatch(/echo raw.*echo own/s);
    expect(inputNames.some((name) => name.startsWith("zlib-"))).toBe(true);
  });
});
