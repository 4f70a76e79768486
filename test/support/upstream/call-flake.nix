/**
  Calls a flake as Nix would, with each input taken from a local checkout.

  - `dir`: the flake's folder.
  - `checkouts`: a folder for each repository, by its name.
  - `overrides`: a folder for an input, by its path, such as "haskell-nix/hackage".
  - `plans`: the folder that upstream-plan.ts wrote.
*/
{
  dir,
  checkouts,
  overrides,
  plans,
}:
let
  inherit (builtins) concatStringsSep filter foldl' isString mapAttrs match split;

  sourceInfo = outPath: {
    inherit outPath;
    rev = "0000000000000000000000000000000000000000";
    shortRev = "0000000";
    lastModified = 1767225600;
    lastModifiedDate = "20260101000000";
  };

  copy =
    path:
    builtins.path {
      inherit path;
      name = "source";
      filter = file: _: baseNameOf file != ".git";
    };

  repositoryOf =
    input:
    let
      found = match "[a-z]+:[^/]+/([^/?]+).*" (input.url or "");
    in
    input.repo or (if found == null then "" else builtins.head found);

  sources = {
    "hackage.nix" = ./sources/hackage;
    "stackage.nix" = ./sources/stackage;
    flake-compat = ./sources/flake-compat;
  };

  folderOf =
    path: input:
    let
      name = concatStringsSep "/" path;
      repository = repositoryOf input;
    in
    overrides.${name} or checkouts.${repository} or (
      if repository == "flake-utils" then
        ./sources/flake-utils
      else if input.flake or true then
        throw "the input `${name}` has no checkout: give a folder in `inputs`"
      else
        copy (sources.${repository} or ./sources/empty)
    );

  # The only change to a flake's outputs: the stand-ins ride on haskell.nix's overlay.
  patch =
    folder: outputs:
    if builtins.pathExists (folder + "/overlays/haskell.nix") then
      let
        standIns = import ./haskell-nix.nix { inherit folder plans; };
        combined = final: prev: prev.lib.composeExtensions outputs.overlays.combined standIns final prev;
      in
      outputs // { overlays = outputs.overlays // { inherit combined; }; }
    else
      outputs;

  # `outer` is what the parent flake says about this flake's inputs. A `follows` starts at the flake that wrote it.
  load =
    path: folder: outer: parent:
    let
      flake = import (folder + "/flake.nix");
      named = mapAttrs (name: _: { repo = name; }) (removeAttrs (builtins.functionArgs flake.outputs) [ "self" ]);
      follow = start: target: foldl' (node: name: node.inputs.${name}) start (filter isString (split "/" target));

      resolve =
        name: own:
        let
          input = own // outer.${name} or { };
          inner = path ++ [ name ];
        in
        if outer.${name} or { } ? follows then
          follow parent input.follows
        else if input ? follows && !outer ? ${name} then
          follow { inherit inputs; } input.follows
        else if input.flake or true then
          load inner (folderOf inner input) (input.inputs or { }) { inherit inputs; }
        else
          sourceInfo (folderOf inner input);

      inputs = mapAttrs resolve (named // removeAttrs (flake.inputs or { }) [ "self" ]);
      outputs = patch folder (flake.outputs (inputs // { inherit self; }));
      self = outputs // sourceInfo folder // {
        inherit inputs outputs;
        sourceInfo = sourceInfo folder;
        _type = "flake";
      };
    in
    self;
in
load [ ] (copy dir) { } null
