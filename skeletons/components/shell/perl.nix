/**
  A Perl interpreter with distributions from nixpkgs and releases from CPAN.

  # Arguments

  - `sections`: `{ file; settings; }` for each file that sets `perl`.

  # Result

  A package with `perl` and the programs of its libraries.
*/
{
  pkgs,
  lib,
  sections,
}:
let
  # nixpkgs calls the distribution Path-Tiny, whose module is Path::Tiny, `PathTiny`.
  normalise =
    name:
    let
      bare = lib.replaceStrings [ "-" "_" ":" ] [ "" "" "" ] (lib.toLower name);
    in
    if bare == "libwwwperl" then "lwp" else bare;

  sourceUrl =
    name: version:
    "mirror://cpan/modules/by-module/${lib.head (lib.splitString "-" name)}/${name}-${version}.tar.gz";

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
      builder = if release.buildScript == "Build.PL" then set.buildPerlModule else set.buildPerlPackage;
    in
    builder (withExtraArgs {
      pname = name;
      inherit (release) version;
      src = download [ (sourceUrl name release.version) ];
      buildInputs = find release.buildDependencies;
      propagatedBuildInputs = find release.dependencies;
      doCheck = false;
      # A release with no manual would leave nixpkgs' second output, `devdoc`, unmade.
      outputs = [ "out" ];
    });
in
import ./libraries.nix {
  language = "perl";
  index = "cpan";
  default = pkgs.perl;
  inherit
    build
    lib
    normalise
    pkgs
    sections
    ;
}
