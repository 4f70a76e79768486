# `run` writes a configuration for Debian's pre-commit, and gives a check and a shell hook that use it.
# A built-in hook runs its `package`, the stand-in package of its name, or else a program that does nothing.
pkgs:
{
  src,
  hooks ? { },
  excludes ? [ ],
  tools ? { },
  default_stages ? [ "pre-commit" ],
  package ? pkgs.standIn.fromDebian {
    pname = "pre-commit";
    seesDebian = true;
  },
}:
let
  inherit (pkgs) lib;

  builtInFiles =
    lib.genAttrs [ "fourmolu" "ormolu" "hlint" "stylish-haskell" ] (_: "\\.l?hs$")
    // lib.genAttrs [ "nixfmt" "alejandra" "deadnix" "statix" ] (_: "\\.nix$")
    // lib.genAttrs [ "cabal-fmt" "cabal-gild" ] (_: "\\.cabal$")
    // lib.genAttrs [ "shellcheck" "shfmt" ] (_: "\\.sh$")
    // { mix-format = "\\.exs?$"; };

  anyOf = patterns: lib.concatStringsSep "|" ([ "^$" ] ++ patterns);

  # What pre-commit reads as it stands, and then what git-hooks.nix reads itself.
  rawDefaults = id: {
    inherit id;
    name = id;
    entry = throw "The option `hooks.${id}.entry' has no value defined.";
    language = "system";
    files = builtInFiles.${id} or "";
    types = [ "file" ];
    types_or = [ ];
    exclude_types = [ ];
    args = [ ];
    pass_filenames = true;
    fail_fast = false;
    require_serial = false;
    verbose = false;
    always_run = false;
  };
  defaults = id: {
    enable = false;
    description = "";
    package =
      if builtInFiles ? ${id} then tools.${id} or pkgs.${id} or (pkgs.writeShellScriptBin id "") else null;
    extraPackages = [ ];
    excludes = [ ];
    stages = default_stages;
    before = [ ];
    after = [ ];
    priority = null;
    settings = { };
    raw = { };
  };

  unmarked = lib.mapAttrs (_: value: if value._type or null == "override" then value.content else value);

  complete =
    id: marked:
    let
      given = unmarked marked;
      known = rawDefaults id // defaults id;
      unknown = lib.attrNames (removeAttrs given (lib.attrNames known));
      hook = known // lib.optionalAttrs (builtInFiles ? ${id}) { entry = lib.getExe hook.package; } // given;
    in
    assert lib.assertMsg (unknown == [ ]) "The option `hooks.${id}.${lib.head unknown}' does not exist.";
    hook // { raw = builtins.intersectAttrs (rawDefaults id) hook // { exclude = anyOf hook.excludes; } // unmarked hook.raw; };

  allHooks = lib.mapAttrs complete (lib.mapAttrs (_: _: { }) builtInFiles // hooks);
  enabled = lib.filter (hook: hook.enable) (lib.attrValues allHooks);

  configFile = pkgs.writeText "pre-commit-config.json" (
    builtins.toJSON {
      exclude = anyOf excludes;
      repos = [ { repo = "local"; hooks = lib.catAttrs "raw" enabled; } ];
    }
  );
in
pkgs.runCommand "pre-commit-run" { nativeBuildInputs = [ pkgs.git package ]; } ''
  export HOME=$TMPDIR
  cp -r ${src} source
  chmod -R u+w source
  cd source
  git init --quiet --initial-branch=main
  git add .
  pre-commit run --config ${configFile} --all-files
  mkdir $out
''
// rec {
  enabledPackages = lib.remove null (lib.catAttrs "package" enabled) ++ lib.concatMap (hook: hook.extraPackages) enabled;
  shellHook = ''
    export PATH=${package}/bin:$PATH
    if [ -d .git ]; then
      ${pkgs.coreutils}/bin/ln -sf ${configFile} .pre-commit-config.yaml
      pre-commit install >&2
    fi
  '';
  config = {
    inherit excludes enabledPackages shellHook package configFile;
    hooks = allHooks;
  };
}
