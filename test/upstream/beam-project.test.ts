import { expect, test } from "vitest";
import { erlangLibrary, lockSamples, withBeam } from "../support/beam.ts";
import { flatJobs, shellcheck } from "../support/jobs.ts";
import { generated, predictedNames, writeFiles } from "../support/project.ts";
import { closureNames, evaluateUpstream, readDerivation, upstreamFailure } from "../support/upstream.ts";

const projects = {
  mix: { "mix.exs": '@version "1.2.3"\n[app: :demo, version: @version]' },
  rebar3: { ...erlangLibrary("demo", "ok"), "rebar.config": "{relx, []}." },
  "erlang.mk": { "erlang.mk": "", Makefile: "PROJECT = demo\nPROJECT_VERSION = 0.4\n", "relx.config": "" },
};
const versions = { mix: "1.2.3", rebar3: "1.0.0", "erlang.mk": "0.4" };
const kinds = { library: "", release: "release = true;", escript: "escript = true;" };
const derivations = `flake: lib.concatMapAttrs (group: outputs: lib.mapAttrs' (name: output:
  lib.nameValuePair "\${group}.\${name}" (output.drvPath or output.program)) outputs.\${system})
  { inherit (flake) apps checks devShells packages; }`;

test.each(Object.keys(projects).flatMap((tool) => Object.keys(kinds).map((kind) => [tool, kind])))(
  "%s: the %s evaluates, with the predicted outputs",
  (tool, kind) => {
    const dir = generated({ ...projects[tool], "nix/beam-project.nix": `{ ${kinds[kind]} }` });
    const system = kind === "release" ? "aarch64-darwin" : "x86_64-linux";
    const found = evaluateUpstream(dir, derivations, { system });
    expect(Object.keys(found).sort()).toEqual(predictedNames(dir, system));
    const { name, inputNames } = readDerivation(found["packages.demo"]);
    expect(name).toBe(`demo-${versions[tool]}`);
    expect(inputNames.join()).toMatch({ mix: /elixir-/, rebar3: /rebar3-/, "erlang.mk": /gnumake-/ }[tool]);
  },
);

test("the chosen Erlang and Elixir are the only ones, and dependencies come from the lock or a hash", () => {
  const lock = lockSamples["mix.lock"].split("\n").find((line) => line.includes('"json"'));
  const settings = (more: string) => ({ "nix/beam-project.nix": `{ erlang = 27; elixir = "1.19"; ${more} }` });
  const dir = generated({ ...projects.mix, "mix.lock": `%{\n${lock}\n}`, ...settings("") });
  const locked = evaluateUpstream(dir, derivations);
  for (const output of ["packages.demo", "devShells.default"]) {
    const series = closureNames(locked[output]).flatMap((name) => /^(erlang-\d+|elixir-1\.\d+)/.exec(name)?.[0] ?? []);
    expect([...new Set(series)].sort()).toEqual(["elixir-1.19", "erlang-27"]);
  }
  const { inputs } = readDerivation(locked["packages.demo"]);
  const archive = readDerivation(inputs.find((path) => path.endsWith("jason-1.4.4.tar.drv")));
  expect(archive.env.urls).toBe("https://repo.hex.pm/tarballs/jason-1.4.4.tar");

  writeFiles(dir, settings('deps.hash = "";'));
  const { inputNames } = readDerivation(evaluateUpstream(dir, derivations)["packages.demo"]);
  expect(inputNames.filter((name) => /deps|jason/.test(name))).toEqual([expect.stringMatching(/^demo-deps-/)]);

  writeFiles(dir, { "nix/beam-project.nix": '{ elixir = "1.99"; }' });
  expect(upstreamFailure(dir, derivations)).toContain("nix/beam-project.nix: nixpkgs has no Elixir 1.99");
});

test("beside a Haskell project, the shell has both toolchains and Hydra both projects", async () => {
  const haskell = {
    "nix/haskell-project.nix": "{ }",
    "nix/hydra-jobs.nix": "{ }",
    "nix/services.nix": "{ redis.enable = true; }",
    "nix/pre-commit.nix": "{ }",
    "cabal.project": "packages: .\n",
    "demo.cabal": "cabal-version: 2.4\nname: demo\nversion: 1\nexecutable demo\n  main-is: Main.hs\n",
    "Main.hs": "",
  };
  const dir = generated(await withBeam({}, haskell, { chosen: ["haskell-project"] }));
  const { shell, required, names } = evaluateUpstream(
    dir,
    `flake: { shell = flake.devShells.\${system}.default.drvPath;
      names = lib.concatMap (group: map (name: "\${group}.\${name}") (lib.attrNames flake.\${group}.\${system}))
        [ "apps" "checks" "devShells" "packages" ] ++ lib.optional (flake.formatter ? \${system}) "formatter"
        ++ map (name: "hydraJobs.\${name}") (lib.attrNames ((${flatJobs()}) flake.hydraJobs.\${system}));
      required = map (job: job.name or job) flake.hydraJobs.\${system}.required.constituents; }`,
  );
  expect(readDerivation(shell).inputNames).toEqual(
    expect.arrayContaining([/^elixir-/, /ghc/].map((name) => expect.stringMatching(name))),
  );
  expect(names.sort()).toEqual(predictedNames(dir));
  expect(required).toEqual(
    expect.arrayContaining([/demo_beam-test/, /exe.demo/].map((name) => expect.stringMatching(name))),
  );
});

test("NixOS makes a unit of the module, and refuses a secret in the store", async () => {
  const dir = generated(await withBeam({ "nixos-module": true }));
  // NixOS's own type of a service and its writer of units, so that a checkout with a trimmed module list will do.
  const unit = (secret: string) => `flake: let
    pkgs = flake.inputs.nixpkgs.legacyPackages.\${system};
    inherit (import "\${flake.inputs.nixpkgs}/nixos/lib/utils.nix" { inherit config lib pkgs; }) systemdUtils;
    inherit (lib.evalModules {
      specialArgs = { inherit pkgs; };
      modules = [ flake.nixosModules.demo "\${flake.inputs.nixpkgs}/nixos/modules/misc/assertions.nix" {
        options.systemd = lib.mapAttrs (_: lib.mkOption) {
          services.type = systemdUtils.types.services;
          package.default = pkgs.systemd;
          globalEnvironment.default = { };
          enableStrictShellChecks.default = false;
        };
        config.services.demo = { enable = true; environment.PORT = "4000"; environmentFile = "/etc/demo.env"; secrets.KEY = ${secret}; };
      } ];
    }) config;
    unit = systemdUtils.lib.serviceToUnit config.systemd.services.demo;
  in {
    inherit (unit) text;
    inherit (systemdUtils.lib.makeUnit "demo.service" unit) drvPath;
    inherit (config.systemd.services.demo) script;
  }`;
  const { text, script, drvPath } = evaluateUpstream(dir, unit('"/run/secrets/key"'));
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      "DynamicUser=true",
      "StateDirectory=demo",
      'Environment="PORT=4000"',
      "EnvironmentFile=/etc/demo.env",
      "LoadCredential=KEY:/run/secrets/key",
    ]),
  );
  expect(script).toMatch(/KEY=\$\(<"\$CREDENTIALS_DIRECTORY\/KEY"\)[\s\S]*exec \S+-demo-0.1.0\/bin\/demo start/);
  expect(shellcheck(script)).toBe("");
  expect(closureNames(drvPath)).toContain("demo-0.1.0");
  for (const secret of ["./call.json", '"${builtins.storeDir}/key"']) {
    expect(upstreamFailure(dir, unit(secret))).toContain("absolute path outside the Nix store");
  }
  expect(predictedNames(dir)).toContain("nixosModules.demo");
});
