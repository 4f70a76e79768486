import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { outputNames, withSettings } from "../../support/haskell-project.ts";
import { generated, predictedNames } from "../../support/project.ts";
import { haskellNixAt } from "../../support/upgrade-upstream.ts";
import { evaluateUpstream, readDerivation, upstreamCheckout } from "../../support/upstream.ts";

/** The usual checkout, and any older ones beside it, such as `haskell.nix-2023`. */
const pins = readdirSync(process.env.IOG_FLAKE_UPSTREAM ?? upstreamCheckout("haskell.nix")).filter((name) =>
  name.startsWith("haskell.nix"),
);

it.each(pins)("evaluates the components and shells with %s", (pin) => {
  const settings = `{
    compilers = [ "ghc96" ];
    profiling = true;
    coverage.enable = true;
    cabalProjectLocal = "-- nothing";
    packages = { core.flags.loud = true; core.ghcOptions = [ "-O2" ]; absent.doCheck = false; };
    modules = [ ({ pkgs, config, ... }: { packages.app.components.library.postInstall = "echo \${config.compiler.version}"; }) ];
  }`;
  const dir = generated(
    withSettings(settings, {
      "nix/shell.nix": '{ tools.hlint = "3.6.1"; shellHook = "echo in"; }',
      "core/package.yaml": "name: core\n",
    }),
  );
  // Test runs are left out: those of an older haskell.nix do not evaluate on this much newer nixpkgs.
  const { names, paths } = evaluateUpstream(
    dir,
    `flake: {
      names = (${outputNames}) flake;
      paths = lib.genAttrs [ "packages" "devShells" ] (group:
        lib.mapAttrs (_: each: each.drvPath) (removeAttrs flake.\${group}.\${system} [ "coverage-report" "core:coverage-report" ]));
    }`,
    { inputs: haskellNixAt(pin) },
  );
  const textOf = (drvPath: string) => Object.values(readDerivation(drvPath).env).join("\n");
  expect(names).toEqual(predictedNames(dir));
  expect(textOf(paths.packages["core:lib:core"])).toMatch(/--flags="?loud/);
  expect(textOf(paths.packages["core:lib:core"])).toContain("-O2");
  expect(textOf(paths.packages["app:lib:app"])).toContain("echo 9.6");
  expect(textOf(paths.packages["profiled:app:exe:greet"])).toContain("--enable-profiling");
  expect(textOf(paths.devShells.default)).toMatch(/echo in/);
  expect(readDerivation(paths.devShells.default).inputNames).toContain("hlint-exe-hlint-3.6.1");
});
