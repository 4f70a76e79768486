# A function from shell settings in their earlier form to a shell. `shells` in shell.nix is the declarative way.
{
  inputs,
  pkgs,
  lib,
  system,
}:
written:
let
  parts = import ./shell-parts.nix { inherit pkgs lib; };
  settings = parts.settings written;
  hooks = parts.hooks (written.preCommit or { });

  formatters = [
    "cabal-fmt"
    "fourmolu"
    "hlint"
    "stylish-haskell"
  ];
  chosen = written.tools.haskellCompilerVersion or null;
  compiler = lib.defaultTo "ghc96" chosen;
  haskellTools =
    lib.genAttrs (formatters ++ [ "cabal" "haskell-language-server" ]) (
      name: pkgs.haskell-nix.tool compiler name "latest"
    )
    // {
      ghc = parts.compiler compiler;
    };

  purescript = inputs.easy-purescript-nix or (throw "The hook purs-tidy needs the input `easy-purescript-nix`.");

  tools =
    lib.optionalAttrs (chosen != null || lib.any (name: hooks ? ${name}) formatters) haskellTools
    // lib.optionalAttrs (hooks ? purs-tidy) { inherit (pkgs.callPackage purescript { }) purs-tidy; }
    // settings.tools;

  packageOf = name: hook: settings.tools.${name} or hook.package or tools.${name} or null;
  withProgram =
    name: hook:
    let
      isBuiltIn = !written.preCommit.${name} ? entry;
    in
    lib.mkForce (
      removeAttrs hook [ "package" ]
      // lib.optionalAttrs isBuiltIn { entry = "${lib.getBin (packageOf name hook)}/bin/${hook.entry}"; }
    );

  pre-commit-check = inputs.git-hooks.lib.${system}.run {
    src = inputs.self;
    hooks = lib.mapAttrs withProgram hooks;
  };

  scripts = lib.mapAttrsToList (name: script: pkgs.writeShellScriptBin name script.exec) (
    lib.filterAttrs (_: script: script.enable or true) settings.scripts
  );
in
pkgs.mkShell {
  inherit (settings) name;
  buildInputs =
    settings.packages
    ++ scripts
    ++ lib.attrValues tools
    ++ lib.optional (hooks != { }) pkgs.pre-commit
    ++ lib.remove null (lib.mapAttrsToList packageOf hooks);
  shellHook = lib.optionalString (hooks != { }) pre-commit-check.shellHook + "\n" + settings.shellHook;
}
// {
  inherit pre-commit-check tools;
}
