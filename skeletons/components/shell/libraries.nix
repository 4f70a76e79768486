/**
  What Python and Perl have in common: an interpreter with libraries from nixpkgs, and with releases that it lacks.

  # Arguments

  - `language`, `index`: the names of the options, such as `python` and `pypi`.
  - `sections`: `{ file; settings; }` for each file that sets the language's option.
  - `default`: the interpreter, unless a section chooses one.
  - `normalise`: makes the spellings of one library's name equal.
  - `build`: `{ set; find; download; withExtraArgs; name; release; }` to a package. `set` is the interpreter's
    package set, `find` turns a list of names into packages, `download` takes the addresses to try if the release
    has no `url`, and `withExtraArgs` completes the builder's arguments.

  # Result

  The interpreter, with its libraries.
*/
{
  pkgs,
  lib,
  language,
  index,
  sections,
  default,
  normalise,
  build,
}:
let
  parts = import ./parts.nix { inherit lib; };

  chosen = parts.agreed "the option" (
    section: lib.optionalAttrs (section.package != null) { "${language}.package" = section.package; }
  ) sections;
  interpreter = chosen."${language}.package".value or default;

  byNormalName = lib.mapAttrs' (name: lib.nameValuePair (normalise name));
  wanted = parts.agreed "the release" (
    section: byNormalName (lib.mapAttrs (name: release: { inherit name release; }) section.${index})
  ) sections;

  download =
    { url, hash, ... }:
    usualUrls:
    pkgs.fetchurl {
      urls = if url == null then usualUrls else [ url ];
      ${if lib.hasInfix "-" hash then "hash" else "sha256"} = if hash == "" then lib.fakeSha256 else hash;
    };

  # Lists of inputs add up, so that one more build tool does not displace the dependencies.
  withExtraArgs =
    { extraArgs, ... }:
    arguments:
    arguments
    // lib.mapAttrs (
      name: value: if lib.hasSuffix "Inputs" name then arguments.${name} or [ ] ++ value else value
    ) extraArgs;

  librariesOf =
    set:
    let
      releases = lib.mapAttrs (
        _:
        { file, value }:
        build {
          inherit set;
          inherit (value) name release;
          find = find file;
          download = download value.release;
          withExtraArgs = withExtraArgs value.release;
        }
      ) wanted;

      respelt = byNormalName set;
      findOne =
        file: name:
        releases.${normalise name} or set.${name} or respelt.${normalise name}
          or (throw "${file}: nixpkgs has no ${language} package `${name}`. If the name is right, run `iog-flake add ${index} ${name}`");

      # nixpkgs has null for a library that comes with the interpreter.
      find =
        file: names:
        lib.filter (library: library != null) (
          map (name: if builtins.isString name then findOne file name else name) names
        );
    in
    builtins.attrValues releases
    ++ lib.concatMap (section: find section.file section.settings.packages) sections;
in
interpreter.withPackages librariesOf
