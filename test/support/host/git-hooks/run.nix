# `run` gives a check that really runs each hook, and a `pre-commit` command that does the same in a shell.
# A hook with no `entry` runs its `package`, or the stand-in package of its name.
pkgs:
{
  src,
  hooks ? { },
  excludes ? [ ],
  tools ? { },
  default_stages ? [ "pre-commit" ],
  package ? null,
}:
let
  inherit (pkgs) lib;

  fields = lib.splitString " " (
    "enable id name description package extraPackages entry language files types types_or excludes exclude_types "
    + "pass_filenames fail_fast require_serial stages verbose always_run args before after priority raw settings"
  );
  builtInFiles =
    lib.genAttrs [ "fourmolu" "ormolu" "hlint" "stylish-haskell" ] (_: "\\.l?hs$")
    // lib.genAttrs [ "nixfmt" "alejandra" "deadnix" "statix" ] (_: "\\.nix$")
    // lib.genAttrs [ "cabal-fmt" "cabal-gild" ] (_: "\\.cabal$")
    // lib.genAttrs [ "shellcheck" "shfmt" ] (_: "\\.sh$");

  complete =
    id: hook:
    let
      unknown = lib.subtractLists fields (lib.attrNames hook);
      package = hook.package or tools.${id} or pkgs.${id} or null;
    in
    assert lib.assertMsg (unknown == [ ]) "The option `hooks.${id}.${lib.head unknown}' does not exist.";
    {
      inherit package;
      enable = false;
      args = [ ];
      excludes = [ ];
      files = builtInFiles.${id} or "";
      pass_filenames = true;
      entry =
        if package == null then throw "The option `hooks.${id}.entry' has no value defined." else lib.getExe package;
    }
    // hook;

  allHooks = lib.mapAttrs complete hooks;
  enabled = lib.filterAttrs (_: hook: hook.enable) allHooks;

  runHook = id: hook: ''
    mapfile -t files < <(git ls-files | grep -P ${lib.escapeShellArg hook.files} |
      grep -vP ${lib.escapeShellArg (lib.concatStringsSep "|" ([ "^$" ] ++ excludes ++ hook.excludes))})
    if ((''${#files[@]} == 0)); then
      echo ${lib.escapeShellArg id}: Skipped
    elif ${hook.entry} ${lib.escapeShellArgs hook.args} ${lib.optionalString hook.pass_filenames ''"''${files[@]}"''}; then
      echo ${lib.escapeShellArg id}: Passed
    else
      echo ${lib.escapeShellArg id}: Failed
      status=1
    fi
  '';

  preCommit = pkgs.writeShellScriptBin "pre-commit" ''
    PATH=${lib.makeBinPath [ pkgs.git pkgs.gnugrep ]}:$PATH
    status=0
    ${lib.concatMapAttrsStringSep "" runHook enabled}
    exit $status
  '';
in
pkgs.runCommand "pre-commit-run" { nativeBuildInputs = [ pkgs.git preCommit ]; } ''
  cp -r ${src} source
  chmod -R u+w source
  cd source
  git init --quiet --initial-branch=main
  git add .
  pre-commit run --all-files
  git diff --exit-code
  mkdir $out
''
// rec {
  enabledPackages = lib.remove null (lib.catAttrs "package" (lib.attrValues enabled));
  shellHook = ''
    export PATH=${preCommit}/bin:$PATH
    if [ -d .git ]; then mkdir -p .git/hooks && ln -sf ${lib.getExe preCommit} .git/hooks/pre-commit; fi
  '';
  config = {
    inherit excludes enabledPackages shellHook;
    hooks = allHooks;
    package = preCommit;
  };
}
