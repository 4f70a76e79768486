import { beforeAll, describe, expect, test } from "vitest";
import { generated, predictedNames } from "../support/project.ts";
import { closureNames, evaluateUpstream, readDerivation, runUpstream, storeName } from "../support/upstream.ts";

const drvPaths = "flake: lib.mapAttrs (_: shell: shell.drvPath) flake.devShells.${system}";
const hash = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";

/** The derivation that a direct dependency's name matches. */
function inputOf(derivation, pattern) {
  const found = derivation.inputs.filter((path) => pattern.test(storeName(path)));
  expect(found, `${pattern} among ${derivation.inputNames}`).toHaveLength(1);
  return readDerivation(found[0]);
}

describe.each(["x86_64-linux", "aarch64-darwin"])("nixpkgs alone, on %s", (system) => {
  let shell: ReturnType<typeof readDerivation>;
  let warnings: string;
  beforeAll(() => {
    const dir = generated({
      "nix/shell.nix": `{ pkgs }: {
        name = "my shell";
        packages = [ "jq" pkgs.postgresql ];
        tools.hlint = "latest";
        env = { GREETING = "it's $(me)"; JQ = pkgs.jq; };
        scripts.greet.exec = "echo $GREETING";
        scripts.hi.exec = pkgs.hello;
        python = {
          package = "python312";
          packages = [ "PyYAML" ];
          pypi.from-wheel = {
            version = "1.0"; hash = "${hash}"; url = "https://example.org/from_wheel-1.0-py3-none-any.whl";
            dependencies = [ "from_source" "six" ];
          };
          pypi.from-source = {
            version = "2.0"; hash = "${"a".repeat(64)}"; buildSystem = [ "flit-core" ];
            extraArgs.nativeBuildInputs = [ pkgs.jq ];
          };
        };
        perl = {
          packages = [ "Path::Tiny" "libwww-perl" ];
          cpan.Made-Up = { version = "0.1"; hash = "${hash}"; dependencies = [ "Try-Tiny" "Also::Made" ]; };
          cpan.Also-Made = { version = "0.2"; hash = "${hash}"; buildScript = "Build.PL"; buildDependencies = [ "Module-Build-Tiny" ]; };
        };
        overrideAttrs = _: { hardeningDisable = [ "fortify" ]; };
      }`,
    });
    const { stdout, stderr } = runUpstream(dir, drvPaths, { system });
    warnings = stderr;
    expect(stdout, stderr).not.toBe("");
    shell = readDerivation(JSON.parse(stdout).default);
  });

  test("has the packages, tools, scripts and variables, with no warning", () => {
    expect(warnings).toBe("");
    expect(shell).toMatchObject({ name: "my-shell", system, env: { hardeningDisable: "fortify" } });
    for (const name of [/^jq-/, /^postgresql-/, /^hlint-/, /^menu$/]) inputOf(shell, name);
    expect(inputOf(shell, /^greet$/).env.text).toMatch(/^#!\/nix\/store\/.*bash\necho \$GREETING\n$/);
    expect(inputOf(shell, /^hi$/).env.text).toMatch(/program=\/nix\/store\/.*-hello-.*bin\/'?hello/s);
    expect(shell.env.shellHook).toContain(`export GREETING='it'\\''s $(me)'\n`);
    expect(shell.env.shellHook).toMatch(/export JQ='?\/nix\/store\/.*-jq-/);
  });

  test("builds PyPI releases for the chosen Python", () => {
    const python = inputOf(shell, /^python3-3\.12.*-env$/);
    inputOf(python, /-pyyaml-/);
    const wheel = inputOf(python, /^python3\.12-from-wheel-1\.0$/);
    expect(wheel.env.propagatedBuildInputs).toMatch(/from-source-2\.0.*six-/);
    expect(inputOf(wheel, /\.whl$/).env).toMatchObject({
      urls: "https://example.org/from_wheel-1.0-py3-none-any.whl",
      outputHash: hash,
    });
    const source = inputOf(python, /^python3\.12-from-source-2\.0$/);
    expect(source.env.nativeBuildInputs).toMatch(/pypa-build-hook.*flit-core.*jq-/);
    expect(inputOf(source, /\.tar\.gz$/).env.urls).toMatch(/\/f\/from-source\/from_source-2\.0\.tar\.gz/);
  });

  test("builds CPAN releases", () => {
    const perl = inputOf(shell, /^perl-.*-env$/);
    for (const name of [/-Path-Tiny-/, /-libwww-perl-/]) inputOf(perl, name);
    const made = inputOf(perl, /-Made-Up-0\.1$/);
    expect(made.env.propagatedBuildInputs).toMatch(/Try-Tiny-.*Also-Made-0\.2/);
    expect(inputOf(made, /\.tar\.gz$/).env.urls).toMatch(/modules\/by-module\/Made\/Made-Up-0\.1\.tar\.gz/);
    const also = inputOf(perl, /-Also-Made-0\.2$/);
    expect(also.env.buildPhase).toContain("Build.PL");
    expect(also.env.buildInputs).toContain("Module-Build-Tiny");
  });
});

describe("haskell.nix", () => {
  let dir: string;
  let paths: Record<string, string>;
  const cabalFile = (name, depends) =>
    `cabal-version: 3.0\nname: ${name}\nversion: 1\nlibrary\n  build-depends: ${depends}\n`;
  beforeAll(() => {
    dir = generated({
      "cabal.project": "packages: core app\n",
      "core/core.cabal": cabalFile("core", "base"),
      "app/app.cabal": cabalFile("app", "base, core"),
      "nix/haskell-project.nix": '{ name = "demo"; compilers = [ "ghc96" "ghc912" ]; profiling = true; }',
      "nix/shell.nix": `{
        packages = [ "jq" ];
        tools = { hlint = "3.8"; cabal-fmt = "latest"; haskell-language-server = { }; };
        env.WHO = "world";
        shells.app = { haskell = { packages = [ "app" ]; exactDeps = true; }; };
        shells.more = { haskell.additional = [ "core" ]; };
        shells.search = { withHoogle = true; };
        shells.light = { withHaskell = false; packages = [ "jq" ]; };
      }`,
    });
    paths = evaluateUpstream(dir, drvPaths);
  });
  const has = (name, pattern) => closureNames(paths[name]).some((one) => pattern.test(one));

  test("the shells are those that were predicted", () => {
    const predicted = predictedNames(dir).filter((name) => name.startsWith("devShells."));
    expect(Object.keys(paths).map((name) => `devShells.${name}`)).toEqual(predicted);
  });

  test.each([
    ["default", "demo", "9.6"],
    ["ghc912", "demo-ghc912", "9.12"],
    ["profiled", "demo-profiled", "9.6"],
  ])("%s has its compiler, its tools and the variables", (key, name, series) => {
    const shell = readDerivation(paths[key]);
    expect(shell.name).toBe(name);
    inputOf(shell, new RegExp(`^ghc-${series}\\.\\d+$`));
    expect(inputOf(shell, /^hlint-/).env).toMatchObject({
      version: "3.8",
      compiler: expect.stringContaining(`ghc${series.replace(".", "")}`),
    });
    expect(inputOf(shell, /^cabal-fmt-/).env.compiler).toMatch(/^ghc96/);
    expect(shell.env.shellHook).toMatch(/export WHO='?world/);
    inputOf(shell, /^jq-/);
    inputOf(shell, /^haskell-language-server-wrapper$/);
  });

  test("a shell for one package has the other prebuilt", () => {
    expect(["default", "app", "more"].map((name) => has(name, /^core-lib-core/))).toEqual([false, true, true]);
  });

  test("Hoogle and GHC are there only when wanted", () => {
    expect(["default", "search"].map((name) => has(name, /hoogle/))).toEqual([false, true]);
    expect(has("light", /^ghc-/)).toBe(false);
  });
});

test("the nixpkgs backend gives each compiler its shell, with what other components add", () => {
  const dir = generated({
    "hello.cabal": "cabal-version: 3.0\nname: hello\nversion: 1\nlibrary\n  build-depends: base\n",
    "nix/haskell-project.nix": '{ backend = "nixpkgs"; compilers = [ "ghc910" "ghc912" ]; }',
    "nix/pre-commit.nix": "{ hooks.hlint.enable = true; }",
    "nix/shell.nix": '{ tools.hlint = "latest"; env.WHO = "world"; shells.bare.withExtensions = false; }',
  });
  const paths = evaluateUpstream(dir, drvPaths);
  const next = readDerivation(paths.ghc912);
  inputOf(next, /^ghc-9\.12/);
  inputOf(next, /^hlint-/);
  expect(next.env.shellHook).toMatch(/export WHO=.*pre-commit/s);
  expect(readDerivation(paths.bare).env.shellHook).not.toContain("pre-commit");
});
