/**
  Where a dependency comes from in place of nixpkgs.

  # Arguments

  - `readPackage`: the result of ./package-file.nix.

  # Result

  A function from a package's name and its list of settings, of which the last with a source counts, to one of:

  - null, if they name no source.
  - `{ version; call; }` for a release on Hackage. `call` takes the package set.
  - `{ src; }` for a folder or a git repository.
*/
{
  lib,
  fail,
  readPackage,
}:
name: layers:
let
  sourcesIn = layer: lib.filter (option: layer.${option} != null) [ "version" "git" "path" ];
  namesSource = layer: sourcesIn layer != [ ] || layer.hash != null;
  chosen = lib.findFirst namesSource null (lib.reverseList layers);
  inherit (chosen) git hash version;

  # Without a hash, nixpkgs knows only the releases from before its own date.
  fromHackage =
    hsPkgs:
    if hash == null then
      hsPkgs.callHackage name version { }
    else
      hsPkgs.callHackageDirect {
        pkg = name;
        ver = version;
        sha256 = hash;
      } { };

  checkout = builtins.fetchGit {
    inherit (git) url rev;
    allRefs = true;
    submodules = true;
  };

  inCheckout = checkout.outPath + lib.optionalString (git.subdir != null) "/${git.subdir}";
  package = readPackage (if git == null then chosen.path else inCheckout);
in
if chosen == null then
  null
else if lib.length (sourcesIn chosen) > 1 then
  fail "`packages.${name}` has several sources. Keep one of: ${toString (sourcesIn chosen)}"
else if hash != null && version == null then
  fail "`packages.${name}.hash` is the hash of a release on Hackage, so it needs `version`"
else if version != null then
  {
    inherit version;
    call = fromHackage;
  }
else
  {
    src =
      if package.name == name then
        package.src
      else
        fail "the source of `packages.${name}` holds the package `${package.name}`";
  }
