/**
  A Python interpreter with packages from nixpkgs and releases from PyPI.

  # Arguments

  - `sections`: `{ file; settings; }` for each file that sets `python`.

  # Result

  A package with `python` and the programs of its libraries.
*/
{
  pkgs,
  lib,
  sections,
}:
let
  # PyPI ignores letter case, and takes `-`, `_` and `.` for the same.
  normalise = name: lib.replaceStrings [ "_" "." ] [ "-" "-" ] (lib.toLower name);

  # Archives have been named with `_` since 2024, and before that as their project spelt itself.
  sourceUrls =
    name: version:
    map (stem: "mirror://pypi/${builtins.substring 0 1 name}/${name}/${stem}-${version}.tar.gz") (
      lib.unique [
        (lib.replaceStrings [ "-" ] [ "_" ] (normalise name))
        name
      ]
    );

  build =
    {
      set,
      find,
      download,
      withExtraArgs,
      name,
      release,
    }:
    let
      isWheel = release.url != null && lib.hasSuffix ".whl" release.url;
    in
    # `pyproject`, `build-system` and `dependencies` would say the same, but nixpkgs of 2023 ignores them.
    set.buildPythonPackage (withExtraArgs {
      pname = name;
      inherit (release) version;
      src = download (sourceUrls name release.version);
      format = if isWheel then "wheel" else "pyproject";
      nativeBuildInputs = lib.optionals (!isWheel) (find release.buildSystem);
      propagatedBuildInputs = find release.dependencies;
      doCheck = false;
    });
in
import ./libraries.nix {
  language = "python";
  index = "pypi";
  default = pkgs.python3;
  inherit
    build
    lib
    normalise
    pkgs
    sections
    ;
}
