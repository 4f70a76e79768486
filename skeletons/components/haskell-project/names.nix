/**
  Gives a backend's derivations their names in the flake.

  # Arguments

  - `builds`: the backend's builds, one for each entry of `matrix`.

  # Result

  - `builds.<name>`: `compiler`, `hsPkgs`, `raw`, and `packages`, `apps` and `checks` with no prefix.
  - `packages`, `apps`, `checks` and `extraJobs`: those of all builds, prefixed, with the short names.
  - `executables`: those of the default build.
*/
{
  lib,
  settings,
  fail,
  matrix,
  builds,
}:
let
  # A component's id is `package:kind:name`.
  kindOf = id: lib.elemAt (lib.splitString ":" id) 1;
  nameOf = id: lib.last (lib.splitString ":" id);
  ofKinds = kinds: lib.filterAttrs (id: _: lib.elem (kindOf id) kinds);

  installable =
    build: id: drv:
    let
      own = settings.executables.${id} or settings.executables.${nameOf id} or null;
    in
    if kindOf id != "exe" || own == null then
      drv
    else
      import ./executables.nix {
        inherit (build) pkgs;
        inherit drv;
        name = nameOf id;
        settings = own;
      };

  appOf = id: drv: {
    type = "app";
    program = "${drv}/bin/${drv.meta.mainProgram}";
    meta.description = "Runs ${id}";
  };

  describe =
    name: build:
    let
      inherit (matrix.${name}) compiler cross;
      packages = lib.mapAttrs (installable build) build.components;
      programs = ofKinds [ "exe" "test" "bench" ] packages;
    in
    {
      inherit compiler packages;
      inherit (build) hsPkgs raw checks;
      apps = lib.optionalAttrs (cross == null || cross.runs) (lib.mapAttrs appOf programs);
    };
  described = lib.mapAttrs describe builds;

  prefixed =
    group:
    lib.concatMapAttrs (
      prefix: build:
      lib.mapAttrs' (
        name: lib.nameValuePair (if prefix == "default" then name else "${prefix}:${name}")
      ) build.${group}
    );

  # Short name to id.
  ids = lib.attrNames (ofKinds [ "exe" ] described.default.packages);
  bareNames = lib.mapAttrs (_: lib.head) (
    lib.filterAttrs (_: sharing: lib.length sharing == 1) (lib.groupBy nameOf ids)
  );
  executableIds = bareNames // lib.genAttrs ids lib.id;
  chosen = settings.defaultExecutable;
  unknown = "`defaultExecutable` is `${chosen}`, but the executables are: ${toString (lib.attrNames executableIds)}";
  shortNames =
    bareNames
    // lib.optionalAttrs (lib.length ids == 1) { default = lib.head ids; }
    // lib.optionalAttrs (chosen != null) { default = executableIds.${chosen} or (fail unknown); };

  pick = group: lib.mapAttrs (_: id: described.default.${group}.${id});
in
{
  builds = described;
  packages = prefixed "packages" described // pick "packages" shortNames;
  apps = prefixed "apps" described // pick "apps" shortNames;
  checks = prefixed "checks" described;
  extraJobs = prefixed "extraJobs" builds;
  executables = pick "packages" executableIds;
}
