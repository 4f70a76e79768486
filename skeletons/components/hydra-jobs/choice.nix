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

  isUsualGroup =
    group:
    lib.elem group [
      "packages"
      "checks"
      "devShells"
    ];

  isIncluded = source: chosen.include == null || filters.anyMatches include source;

  # A shell or an extra job is named after its variant. Any other name starts with it: `<variant>:<name>`
  # or `<variant>:<package>:<kind>:<name>`.
  variantOf =
    source:
    let
      name = filters.unprefixed (lib.last source);
      component = builtins.match "(.*:)?[^:]+:(lib|flib|exe|test|bench):[^:]+" name;
      other = builtins.match "(.*:)?[^:]*" name;
    in
    if lib.length source == 1 || lib.head source == "devShells" then
      name
    else
      toString (lib.head (lib.defaultTo other component));

  isProfiled = source: builtins.match "(.*[-:])?profiled([-:].*)?" (variantOf source) != null;
  isAskedForAsProfiled = filters.anyMatches (lib.filter (lib.hasInfix "profiled") include);
  isPreCommit = source: lib.concatMapStringsSep "." filters.unprefixed source == "checks.pre-commit";
in
{
  inherit isIncluded;

  isUsual = source: lib.length source <= 2 && isUsualGroup (lib.head source);

  isOffered =
    group:
    isUsualGroup group || group != "hydraJobs" && lib.any (filter: filters.namesGroup filter group) include;

  isInReach = source: lib.any (filter: filters.mayMatchInside filter source) include;

  isChosen =
    source:
    !filters.anyMatches chosen.exclude source
    && (chosen.includePreCommit || !isPreCommit source)
    && (chosen.includeProfiled || !isProfiled source || isAskedForAsProfiled source);
}
