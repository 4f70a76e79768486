/**
  The program behind `nix fmt`. It runs the hooks that format on the given files and folders, or on
  the whole project, and leaves alone what git ignores and what the hooks exclude.
*/
{
  pkgs,
  lib,
  hooks,
  run,
}:
let
  builtInFormatters = lib.splitString " " (
    "cabal-fmt cabal-gild fourmolu hindent ormolu stylish-haskell alejandra nixfmt "
    + "nixfmt-classic nixfmt-rfc-style nixpkgs-fmt air beautysh black clang-format cljfmt "
    + "cmake-format comrak crystal cue-fmt dart-format denofmt dhall-format dune-fmt elm-format "
    + "end-of-file-fixer fprettify gofmt golines google-java-format hledger-fmt isort "
    + "juliaformatter latexindent mdformat mix-format nufmt ocp-indent oxfmt panache-format "
    + "php-cs-fixer phpcbf prettier purs-tidy ruff-format rustfmt shfmt stylua taplo "
    + "terraform-format treefmt trim-trailing-whitespace typstyle yamlfmt zprint"
  );

  formatters = lib.filterAttrs (
    name: hook: hook.formats or (lib.elem name builtInFormatters)
  ) hooks;

  # Whatever stage a hook has in git, it runs here.
  chosen = run (
    if formatters == { } then
      { nixfmt.enable = true; }
    else
      lib.mapAttrs (_: hook: removeAttrs hook [ "stages" ]) formatters
  );

  programs = [
    pkgs.findutils
    pkgs.gitMinimal
  ];
in
pkgs.writeShellScriptBin "format" ''
  set -euo pipefail
  PATH=${lib.makeBinPath (programs ++ chosen.packages)}:$PATH

  if ! git rev-parse --is-inside-work-tree > /dev/null 2>&1; then
    echo "The formatter works in a git repository. Run: git init" >&2
    exit 1
  fi
  if (($# == 0)); then
    until [ -e flake.nix ] || [ -e .git ] || [ "$PWD" = / ]; do cd ..; done
  fi
  for path in "$@"; do
    if [ ! -e "$path" ]; then
      echo "There is no file or folder $path. Usage: nix fmt [PATH...]" >&2
      exit 2
    fi
  done

  format() {
    git --literal-pathspecs ls-files -z --cached --others --exclude-standard -- "$@" |
      while IFS= read -r -d "" file; do printf './%s\0' "$file"; done |
      xargs -0 -r ${lib.getExe chosen.program} run --config ${chosen.configFile} --files
  }

  # A hook that changes a file counts as failed, so only a second run tells of real failures.
  format "$@" > /dev/null || format "$@" || exit 1
''
