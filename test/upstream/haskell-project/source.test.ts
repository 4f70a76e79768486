import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { exposingProject, outputNames, twoPackages, withSettings } from "../../support/haskell-project.ts";
import { generated, predictedNames, writeFiles } from "../../support/project.ts";
import { closureNames, evaluateUpstream, readDerivation, upstreamFailure } from "../../support/upstream.ts";

const inProject = (body: string) => `flake: let inherit (flake.legacyPackages.\${system}) project; in ${body}`;
const flakeOf = (settings: string, more = {}) => generated(withSettings(settings, { ...exposingProject, ...more }));

describe("what the planner is given", () => {
  const dir = flakeOf(
    `{
      cardano = true;
      evalSystem = "aarch64-linux";
      cabalProjectLocal = "-- from Nix";
      packages.core.flags.Loud = true;
      variants.quiet.packages.core.flags.loud = false;
      pkgconfigMappings.odd-name = [ "zlib" ];
      sha256map."https://example.invalid/dep"."v1" = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";
      overlays = [ (final: prev: { marker = final.args.name; }) ];
    }`,
    {
      "cabal.project": "import: cabal/packages.config\r\nif os(linux)\r\n  import: cabal/linux.config\r\n",
      "cabal/packages.config": "\ufeffpackages: core app\rIMPORT: nested.config\n",
      "cabal/nested.config": "optimization: 2\n",
      "cabal/linux.config": "package core\n  split-sections: True\n",
      "cabal.project.freeze": "constraints: any.text ==2.0.2\n",
      "cabal.project.local": "-- from the file\n",
    },
  );
  const found = evaluateUpstream(
    dir,
    inProject(`{
      inherit (project.raw.args) cabalProject cabalProjectFreeze cabalProjectLocal supportHpack;
      inherit (project.variants.quiet.raw) marker;
      variantLocal = project.variants.quiet.raw.args.cabalProjectLocal;
      addresses = builtins.attrNames project.raw.args.inputMap;
      mappings = project.raw.pkgs.haskell-nix.extraPkgconfigMappings;
      plan = project.extraJobs.plan-nix.drvPath;
      roots = project.extraJobs.roots.drvPath;
      sameNixpkgs = flake.inputs.nixpkgs.outPath == flake.inputs.haskell-nix.inputs.nixpkgs-unstable.outPath;
    }`),
  );

  it("has each import in place, with the indentation of its line", () => {
    expect(found.cabalProject.split("\n").filter((line) => line.trim())).toEqual([
      "packages: core app",
      "optimization: 2",
      "if os(linux)",
      "  package core",
      "    split-sections: True",
    ]);
  });

  it("has the freeze file, and then the local file, the settings and the variant in that order", () => {
    expect(found.cabalProjectFreeze).toContain("any.text ==2.0.2");
    expect(found.cabalProjectLocal).toMatch(/from the file.*package core\n {2}flags: \+loud\n-- from Nix/s);
    expect(found.variantLocal).toMatch(/from the file.*\+loud.*from Nix.*-loud/s);
  });

  it("knows CHaP by both addresses, with or without the last slash", () => {
    expect(found.addresses).toEqual([
      "https://chap.intersectmbo.org",
      "https://chap.intersectmbo.org/",
      "https://input-output-hk.github.io/cardano-haskell-packages",
      "https://input-output-hk.github.io/cardano-haskell-packages/",
    ]);
  });

  it("maps Cardano's crypto libraries beside the project's own", () => {
    expect(found.mappings).toMatchObject({ libblst: ["libblst"], libsodium: ["libsodium-vrf"], "odd-name": ["zlib"] });
  });

  it("plans on evalSystem, with haskell.nix's own nixpkgs", () => {
    expect(readDerivation(found.plan).system).toBe("aarch64-linux");
    expect(readDerivation(found.roots).system).toBe("x86_64-linux");
    expect(found).toMatchObject({ sameNixpkgs: true, supportHpack: false, marker: "haskell-project" });
  });
});

describe("other kinds of project", () => {
  const hpack = "name: solo\nversion: 1\ndependencies: [base]\nexecutables:\n  solo:\n    main: Main.hs\n";

  it("runs hpack for a package.yaml anywhere in a Cabal project, unless Nix sees its .cabal file", () => {
    const dir = flakeOf("{ }", {
      "cabal.project": "packages: core solo\n",
      "solo/package.yaml": hpack,
      "solo/Main.hs": "",
    });
    const planning = () =>
      readDerivation(evaluateUpstream(dir, inProject("project.raw.plan-nix.drvPath"))).env.buildCommand;
    const alone = planning();
    expect(alone).toContain("hpack $hpackFile");
    expect(alone).not.toContain("--ignore-package-yaml");

    writeFiles(dir, { "solo/solo.cabal": "name: solo\nversion: 1\n" });
    const beside = planning();
    expect(beside).not.toContain("hpack $hpackFile");
    expect(beside).toContain("--ignore-package-yaml");
  });

  it("builds a Stack project", () => {
    const { "cabal.project": _, ...packages } = twoPackages;
    const dir = generated({
      ...packages,
      "stack.yaml": "snapshot: lts-22.44\npackages: [core, app]\n",
      "nix/haskell-project.nix": '{ compilers = [ "ghc96" ]; packages.core.flags.loud = true; }',
      "nix/shell.nix": "{ }",
    });
    const found = evaluateUpstream(
      dir,
      `flake: {
        names = (${outputNames}) flake;
        library = flake.packages.\${system}."core:lib:core".drvPath;
        shell = flake.devShells.\${system}.default.drvPath;
      }`,
    );
    expect(found.names).toEqual(predictedNames(dir));
    expect(Object.values(readDerivation(found.library).env).join()).toMatch(/--flags="?loud/);
    expect(readDerivation(found.shell).env.NIX_GHC_LIBDIR).toContain("ghc-9.6");
  });
});

describe("a project in a folder", () => {
  const { "cabal.project": _, ...packages } = twoPackages;

  /** The files that a component's build finds, from the folder where it starts. */
  function filesOf(dir: string, id: string, files: string[]) {
    const path = evaluateUpstream(dir, `flake: flake.packages.\${system}."${id}".drvPath`, { plan: { folder: "app" } });
    const { src, prePatch } = readDerivation(path).env;
    const start = `${src}/${/^cd (.*)$/m.exec(prePatch)?.[1] ?? "."}`;
    return files.filter((file) => existsSync(`${start}/${file}`));
  }

  it.each([
    ["cabal.project", { "app/cabal.project": "packages: . ../core\n" }],
    ["an import", { "app/cabal.project": "import: more.config\n", "app/more.config": "packages: . ../core\n" }],
    ["stack.yaml", { "app/stack.yaml": "snapshot: lts-22.44\npackages: [., ../core]\n" }],
  ])("builds a package beside it that %s lists", (_, files) => {
    const dir = generated({
      ...packages,
      ...files,
      "nix/haskell-project.nix": '{ src = ../app; compilers = [ "ghc96" ]; }',
    });
    const wanted = ["core.cabal", "src/Core.hs"];
    expect(filesOf(dir, "core:lib:core", [...wanted, "test/Main.hs"])).toEqual(wanted);
  });

  it("gives a package the sources that it names outside the folder", () => {
    const dir = generated({
      "app/app.cabal": "cabal-version: 3.0\nname: app\nversion: 1\nlibrary\n  hs-source-dirs: ../shared\n",
      "shared/Shared.hs": "",
      "nix/haskell-project.nix": "{ src = ../app; }",
    });
    const wanted = ["app.cabal", "../shared/Shared.hs"];
    expect(filesOf(dir, "app:lib:app", wanted)).toEqual(wanted);
  });
});

describe("overrides", () => {
  it("may name packages outside the plan, however the module is written", () => {
    const dir = flakeOf(
      `{
        packages.absent-one.doHaddock = false;
        modules = [
          ./module.nix
          ({ config, pkgs, ... }: { packages.absent-two.ghcOptions = [ config.compiler.version ]; })
          ({ lib, pkgs, ... }: lib.mkIf pkgs.stdenv.hostPlatform.isWindows { packages.absent-three.doCheck = false; })
        ];
        extraArgs = { config, ... }: { modules = [ { packages.core.ghcOptions = [ "-D\${config.compiler-nix-name}" ]; } ]; };
        variants.other.extraArgs.modules = [ { config.packages.absent-four.doCheck = false; } ];
      }`,
      { "nix/module.nix": "{ imports = [ { packages.absent-five.doCheck = false; } ]; }" },
    );
    const paths = evaluateUpstream(
      dir,
      inProject(`map (name: project.packages.\${name}.drvPath) [ "core:lib:core" "other:core:lib:core" ]`),
    );
    for (const path of paths) expect(Object.values(readDerivation(path).env).join()).toContain("-Dghc9103");
  });

  it("reach a dependency under its unit id, which shells and Haddock then use", () => {
    const dir = flakeOf(
      `{
        packages.acme = { flags.fast = true; doHaddock = false; components.library.ghcOptions = [ "-DOWN" ]; };
        packages."extra-1.0-0123abcd".flags.fast = true;
      }`,
      {
        "core/core.cabal": twoPackages["core/core.cabal"].replace("build-depends: base", "build-depends: base, acme"),
        "nix/shell.nix": '{ haskell.additional = [ "extra" ]; }',
      },
    );
    const found = evaluateUpstream(
      dir,
      inProject(`{
        core = project.packages."core:lib:core".drvPath;
        extra = project.hsPkgs.extra.components.library.drvPath;
        shell = flake.devShells.\${system}.default.drvPath;
        site = (project.haddock { packages = [ "acme" ]; }).drvPath;
        inherit (project.raw.args) cabalProjectLocal;
      }`),
      { plan: { fromHackage: ["acme", "extra"] } },
    );
    const [acme] = readDerivation(found.core).inputs.filter((path) => path.endsWith("-acme-lib-acme-1.0.drv"));
    const { configurePhase } = readDerivation(acme).env;
    expect(configurePhase).toMatch(/--flags="?fast/);
    expect(configurePhase).toMatch(/-DFROM_PROJECT_FILE" \S*-DOWN/);
    expect(readDerivation(found.extra).env.configurePhase).toMatch(/--flags="?fast/);
    expect(found.cabalProjectLocal.match(/^package .*/gm)).toEqual(["package acme"]);
    expect(closureNames(found.shell)).toEqual(expect.arrayContaining(["acme-lib-acme-1.0", "extra-lib-extra-1.0"]));
    expect(readDerivation(found.site).env.packageDocs).toMatch(/^acme=.*-haddock-doc$/);
  });

  it("may choose their packages by the compiler", () => {
    const dir = flakeOf(`{ modules = [ ({ config, lib, ... }: {
      packages = lib.optionalAttrs (lib.versionAtLeast config.compiler.version "9.8") { core.ghcOptions = [ "-DNEW" ]; };
    }) ]; }`);
    const path = evaluateUpstream(dir, inProject(`project.packages."core:lib:core".drvPath`));
    expect(Object.values(readDerivation(path).env).join()).toContain("-DNEW");
  });
});

describe("saved plans", () => {
  it("uses the one of each build, and has an app that saves them all", () => {
    const dir = flakeOf('{ compilers = [ "ghc96" "ghc912" ]; materialized = ./plans; }', {
      "nix/plans/x86_64-linux/default/plan.json": "{}",
    });
    const found = evaluateUpstream(
      dir,
      inProject(`{
        names = (${outputNames}) flake;
        saved = toString project.raw.args.materialized;
        other = project.variants.ghc912.raw.args.materialized;
        script = builtins.head (builtins.attrNames (builtins.getContext project.apps.update-materialized.program));
        job = project.extraJobs.plan-nix.drvPath;
      }`),
    );
    expect(found.names).toEqual(predictedNames(dir));
    expect(found).toMatchObject({ saved: expect.stringMatching(/nix\/plans\/x86_64-linux\/default$/), other: null });
    const { text } = readDerivation(found.script).env;
    expect(text).toContain("folder=nix/plans/x86_64-linux");
    expect(text).toMatch(/generateMaterialized default\n.*generateMaterialized ghc912\n/);
  });
});

describe("without iog-flake at hand", () => {
  it.each([
    ['{ compilers = [ "ghc96" ]; defaultCompiler = "ghc98"; }', "`defaultCompiler` is `ghc98`"],
    ["{ packages.core.flag.loud = true; }", "`packages.core.flag` is not an option"],
    ['{ defaultExecutable = "gret"; }', "the executables are: app:exe:greet greet"],
  ])("names the file and the fault of %s", (settings, message) => {
    const dir = flakeOf("{ }");
    writeFiles(dir, { "nix/haskell-project.nix": settings });
    const failure = upstreamFailure(dir, "flake: flake.packages.${system}.default.drvPath");
    expect(failure).toContain("nix/haskell-project.nix: ");
    expect(failure).toContain(message);
  });

  it("refuses a project file that imports itself", () => {
    const dir = flakeOf("{ }");
    writeFiles(dir, { "cabal.project": "import: cabal.project\n" });
    expect(upstreamFailure(dir, inProject("project.raw.args.cabalProject"))).toContain("imports itself");
  });
});
