/**
  Decides the condition of an `if` in a Cabal file.

  # Arguments

  - `platform`: nixpkgs' `hostPlatform`. `ghcVersion`: such as "9.10.3".

  # Result

  A function from a package's flags and the text of a condition to true or false.
*/
{
  lib,
  platform,
  ghcVersion,
}:
flags: condition:
let
  inherit (builtins) elemAt head match;

  replace =
    pattern: decide: text:
    lib.concatMapStrings (piece: if lib.isList piece then lib.boolToString (decide piece) else piece) (
      builtins.split pattern text
    );

  # `!`, `&&`, `||` and brackets, from the innermost brackets outwards. `test` decides anything else.
  evaluate =
    test: text:
    let
      term =
        word:
        if lib.hasPrefix "!" word then
          !term (lib.removePrefix "!" word)
        else
          word == "true" || (word != "false" && test word);
      conjunction = part: lib.all term (lib.splitString "&&" part);
      flat = part: lib.any conjunction (lib.splitString "||" part);
      simpler = replace "[(]([^()]*)[)]" (found: flat (head found)) text;
    in
    if simpler == text then flat text else evaluate test simpler;

  satisfies =
    operator: version:
    let
      order = builtins.compareVersions ghcVersion version;
      isIn = series: lib.hasPrefix "${series}." "${ghcVersion}.";
    in
    {
      "==" = if lib.hasSuffix ".*" version then isIn (lib.removeSuffix ".*" version) else order == 0;
      "^>=" = order >= 0 && isIn (lib.versions.majorMinor "${version}.0");
      ">=" = order >= 0;
      "<=" = order <= 0;
      ">" = order > 0;
      "<" = order < 0;
    }
    .${operator};

  inRange =
    range:
    let
      bound = match "(==|\\^>=|[<>]=?)[{]?([0-9.*,]+)[}]?" range;
    in
    if bound == null then
      range == "" || range == "-any"
    else
      lib.any (satisfies (head bound)) (lib.splitString "," (lib.last bound));

  tests = {
    flag = name: flags.${name} or false;
    os = name: if platform.isDarwin then name == "osx" || name == "darwin" else name == "linux";
    arch = name: lib.hasPrefix "${name}-" platform.system;
  };

  isCompiler = found: head found == "ghc" && evaluate inRange (elemAt found 1);
  unknown = _: throw "Cabal cannot read the condition `${condition}`.";
in
lib.pipe condition [
  lib.toLower
  (lib.replaceStrings [ " " "\t" ] [ "" "" ])
  (replace "(flag|os|arch)[(]([^()]*)[)]" (found: tests.${head found} (lib.last found)))
  (replace "impl[(]([a-z]+)(([^()]|[(]([^()]|[(][^()]*[)])*[)])*)[)]" isCompiler)
  (evaluate unknown)
]
