import * as z from "zod";
import { anyValue, describeOptions, enableOption, option } from "../../options/declare.ts";

const group = (description: string, example: string) => option(anyValue().optional(), description, { example });

/** Any name is an output. The usual ones are listed for `explain` and for editors. */
export const perSystemOutputsSchema = z.looseObject({
  enable: enableOption("these outputs"),
  override: option(
    z.boolean().default(false),
    "Lets an output in this file take the place of a component's output of the same name, which is otherwise an error.",
    { example: "true" },
  ),
  packages: group("Packages, for `nix build`.", "{ hello = pkgs.hello; }"),
  apps: group("Programs, for `nix run`.", '{ hello = { type = "app"; program = lib.getExe pkgs.hello; }; }'),
  checks: group("Derivations that `nix flake check` builds.", "{ hello = pkgs.hello; }"),
  devShells: group("Shells, for `nix develop`.", "{ empty = pkgs.mkShell { }; }"),
  formatter: group("The package that `nix fmt` runs.", "pkgs.nixfmt"),
  hydraJobs: group("More jobs for Hydra.", "{ hello = pkgs.hello; }"),
  legacyPackages: group("Packages in sets of any depth.", "{ tools.hello = pkgs.hello; }"),
});

export const systemIndependentOutputsSchema = z.looseObject({
  enable: enableOption("these outputs"),
  overlays: group("Overlays for other people's nixpkgs.", "{ default = final: prev: { }; }"),
  nixosModules: group("NixOS modules.", "{ default = { }; }"),
  nixosConfigurations: group("NixOS systems.", "{ }"),
  templates: group("Templates for `nix flake init`.", "{ }"),
  lib: group("Functions for other flakes.", "{ double = x: 2 * x; }"),
});

export const perSystemOutputsOptions = describeOptions(perSystemOutputsSchema);
export const systemIndependentOutputsOptions = describeOptions(systemIndependentOutputsSchema);
