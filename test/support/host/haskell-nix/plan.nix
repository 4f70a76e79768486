# The plan: the local packages as Cabal reads them. As in haskell.nix, reading it is an import from a derivation.
{ evalPackages, args }:
let
  inherit (evalPackages) lib;

  planner = evalPackages.runCommand "planner" { nativeBuildInputs = [ evalPackages.haskell-nix.debianGhc ]; } ''
    ghc -v0 -O0 -dynamic -outputdir . -o $out ${./Plan.hs}
  '';

  projectFile = "${args.src}/${args.cabalProjectFileName}";
  projectText =
    lib.defaultTo (if lib.pathExists projectFile then lib.readFile projectFile else "packages: .") args.cabalProject;
in
evalPackages.runCommand "${args.name}-plan-to-nix-pkgs" { projectText = "${projectText}\n${args.cabalProjectLocal}"; } ''
  mkdir $out
  cd ${args.src}
  files=()
  for entry in $(awk '/^[ \t]*--/ { next } /^[^ \t]/ { listed = sub(/^packages:/, "") } listed' <<< "$projectText" | tr , ' '); do
    if [ -d "$entry" ]; then files+=("$entry"/*.cabal); else files+=("$entry"); fi
  done
  [ ''${#files[@]} -gt 0 ] || { echo "the project has no .cabal file. Did you forget to 'git add -A'?" >&2; exit 1; }
  ${planner} "''${files[@]}" > $out/plan.json
''
