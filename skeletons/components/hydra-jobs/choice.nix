/**
  Which outputs become jobs, decided by their attribute paths alone.
*/
{
  lib,
  filters,
  chosen,
}:
let
  include = lib.defaultTo [ ] chosen.include;
  isExcluded = filters.anyMatches chosen.exclude;

  usualGroups = [
    "packages"
    "checks"
    "devShells"
  ];

  # A shell is named after its variant, an extra job is `<variant>:<job>`, and a component is
  # `<variant>:<package>:<kind>:<name>`.
  isProfiled =
    source:
    let
      parts = lib.splitString ":" (filters.unprefixed (lib.last source));
      hasVariant =
        lib.length source == 1 || lib.head source == "devShells" || lib.length parts == 4;
    in
    hasVariant && builtins.match "(.*-)?profiled(-.*)?" (lib.head parts) != null;
  isAskedForAsProfiled = filters.anyMatches (lib.filter (lib.hasInfix "profiled") include);

  isPreCommit =
    source: lib.concatMapStringsSep "." filters.unprefixed source == "checks.pre-commit";
in
{
  isUsualOutput = source: lib.length source == 2 && lib.elem (lib.head source) usualGroups;

  isOffered =
    group:
    lib.elem group usualGroups
    || (group != "hydraJobs" && lib.any (filters.namesGroup group) include);

  isIncluded = if chosen.include == null then _: true else filters.anyMatches include;

  isInReach = source: lib.any (filters.mayMatchInside source) include;

  isChosen =
    source:
    !isExcluded source
    && (chosen.includePreCommit || !isPreCommit source)
    && (chosen.includeProfiled || !isProfiled source || isAskedForAsProfiled source);
}
