import { expect, it } from "vitest";
import { upstreamHooks } from "../../../src/components/pre-commit/hooks.ts";
import { options } from "../../../src/components/pre-commit/schema.ts";
import { oneSystem } from "../../support/jobs.ts";
import { generated } from "../../support/project.ts";
import { evaluateUpstream, readDerivation } from "../../support/upstream.ts";

const check = "flake.checks.${system}.pre-commit";
const withHooks = (settings: string, files = {}) => generated({ ...files, "nix/pre-commit.nix": settings });

it("knows the hooks of git-hooks.nix, and the fields that they have", () => {
  const { names, fields } = evaluateUpstream(
    withHooks("{ }"),
    `flake: with ${check}.config; { names = lib.attrNames hooks; fields = lib.attrNames hooks.shellcheck; }`,
  );
  expect(upstreamHooks()).toEqual(names);
  expect(Object.keys(options.options.hooks.type.value.options)).toEqual(expect.arrayContaining(fields));
});

it("has a home for each hook of iogx, and passes every field on", () => {
  const plain =
    "cabal-fmt stylish-haskell hindent shellcheck prettier editorconfig-checker nixpkgs-fmt optipng rustfmt";
  const dir = withHooks(`{ pkgs }: {
    hooks = {
      ${plain.replace(/\S+/g, "$&.enable = true;")}
      fourmolu = { args = [ "--indentation" "2" ]; excludes = [ "^gen/" ]; settings.defaultExtensions = [ "GADTs" ]; };
      hlint = { after = [ "stylish-haskell" ]; stages = [ "pre-push" ]; raw.log_file = "log"; };
      nixfmt-classic.package = pkgs.haskellPackages.nixfmt;
      purs-tidy.package = pkgs.writeShellScriptBin "purs-tidy" "";
      json = { package = "jq"; entry = "jq empty"; files = "json$"; pass_filenames = false; };
    };
    excludes = [ "^vendor/" ];
  }`);
  const { config, paths } = evaluateUpstream(
    dir,
    `flake: { config = ${check}.config.rawConfig; paths = [ ${check}.drvPath flake.formatter.\${system}.drvPath ]; }`,
  );
  const hooks = Object.fromEntries(config.repos[0].hooks.map((hook) => [hook.id, hook]));
  expect(Object.keys(hooks)).toHaveLength(14);
  expect(hooks.fourmolu).toMatchObject({
    args: ["--indentation", "2"],
    exclude: "(^gen/)",
    entry: expect.stringContaining("-XGADTs"),
  });
  expect(hooks.hlint).toMatchObject({ stages: ["pre-push"], log_file: "log" });
  expect(Object.keys(hooks).indexOf("hlint")).toBeGreaterThan(Object.keys(hooks).indexOf("stylish-haskell"));
  expect(hooks.json).toMatchObject({ entry: expect.stringMatching(/-packages jq empty$/), pass_filenames: false });
  expect(hooks.optipng).toMatchObject({ entry: expect.stringMatching(/ optipng$/), files: "\\.png$" });
  expect(
    ["vendor/a", "flake.nix", "nix/iog-flake/a.nix", "nix/a.nix"].map((path) => new RegExp(config.exclude).test(path)),
  ).toEqual([true, true, true, false]);

  const formatter = readDerivation(paths[1]).inputNames.join();
  expect(formatter).toMatch(/fourmolu/);
  expect(formatter).not.toMatch(/hlint/);
});

it("formats with nixfmt when no hook formats, runs on prek, and uses the Intel Mac's own nixpkgs", () => {
  const system = "x86_64-darwin";
  const dir = withHooks('{ package = "prek"; hooks.hlint.priority = 1; }', oneSystem(system));
  const paths = evaluateUpstream(dir, `flake: [ ${check}.drvPath flake.formatter.\${system}.drvPath ]`, { system });
  expect(readDerivation(paths[0]).inputNames.join()).toMatch(/prek/);
  expect(readDerivation(paths[1]).inputNames.join()).toMatch(/nixfmt/);
});

it("runs the shell's own builds: its tools, its packages, and the BEAM project's Elixir", () => {
  const dir = withHooks("{ hooks = { fourmolu = { }; hpack = { }; shfmt = { }; mix-format = { }; }; }", {
    "mix.exs": "[app: :demo]",
    "nix/beam-project.nix": '{ erlang = 27; elixir = "1.19"; }',
    "nix/shell.nix": `{ pkgs }: let own = name: pkgs.writeShellScriptBin name ""; in {
      tools = { fourmolu = own "fourmolu"; hpack = own "hpack"; };
      packages = [ (own "shfmt") "jq" ];
    }`,
  });
  const { entries, wrapper, inShell } = evaluateUpstream(
    dir,
    `flake: with ${check}.config; {
      entries = map (hook: hook.entry) [ hooks.fourmolu hooks.shfmt hooks.mix-format ];
      wrapper = hooks.hpack.package.text;
      inShell = map toString flake.devShells.\${system}.default.nativeBuildInputs;
    }`,
  );
  const first = (name: string) => inShell.find((path) => new RegExp(`^[^-]+-${name}(-[\\d.]+)?$`).test(path));
  expect(entries.map((entry) => entry.split("/bin/")[0])).toEqual(["fourmolu", "shfmt", "elixir"].map(first));
  expect(first("elixir")).toContain("elixir-1.19");
  expect(wrapper).toContain(`${first("hpack")}/bin/hpack`);
});
