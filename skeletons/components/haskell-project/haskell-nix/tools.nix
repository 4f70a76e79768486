/**
  Haskell tools for one haskell.nix project, `raw`.

  # Result

  A function from a name on Hackage, and a version or a project module, to that tool. It is built with the
  project's compiler. Only "latest" is adjusted, where it is known not to build.
*/
{ lib, raw }:
let
  inherit (raw.pkgs) haskell-nix;
  compiler = raw.pkg-set.config.compiler.nix-name;
  series = lib.versions.majorMinor haskell-nix.compiler.${compiler}.version;

  # The last release that supports a series. Until the month given, it or an earlier one was the latest.
  lastRelease = version: month: { inherit version month; };
  lastReleases = {
    haskell-language-server = {
      "8.10" = lastRelease "2.2.0.0" "202309";
      "9.0" = lastRelease "2.4.0.0" "202311";
      "9.2" = lastRelease "2.9.0.1" "202409";
      "9.4" = lastRelease "2.11.0.0" "202507";
    };
    hlint = {
      "8.10" = lastRelease "3.4.1" "202208";
      "9.2" = lastRelease "3.6.1" "202308";
      "9.4" = lastRelease "3.6.1" "202308";
    };
  };
  hackageDate = haskell-nix.sources.hackage.lastModifiedDate or "9999";

  # These only read text files, so they work as well when another compiler builds them.
  builtWith = other: from: lib.optionalAttrs (lib.versionAtLeast series from) { compiler-nix-name = other; };
  adjustments = {
    cabal-fmt = builtWith "ghc96" "9.10";
    # It needs this very compiler, whose libraries are newer than many of its dependencies allow.
    haskell-language-server = lib.optionalAttrs (lib.versionAtLeast series "9.14") {
      cabalProjectLocal = "allow-newer: base, containers, template-haskell, time";
    };
  }
  // lib.genAttrs [ "fourmolu" "hlint" "hoogle" "ormolu" "stylish-haskell" ] (_: builtWith "ghc912" "9.14");

  latest =
    name:
    let
      last = lastReleases.${name}.${series} or null;
    in
    if last != null && hackageDate >= last.month then last.version else adjustments.${name} or { };
in
name: wanted: raw.tool name (if wanted == "latest" || wanted == { } then latest name else wanted)
