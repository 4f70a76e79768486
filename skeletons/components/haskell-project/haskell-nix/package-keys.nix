/**
  A haskell.nix project module that lists in `package-keys` every package that `modules` overrides.

  haskell.nix refuses an override for a package outside the plan unless it is listed there, and which
  packages are in the plan differs between platforms and compilers. The list cannot be made inside the
  modules, whose arguments depend on it. So each is looked at from here, with the project's `pkgs`.
*/
{ lib, pkgs, ... }:
let
  unavailable = throw "not known until the modules are evaluated";

  call =
    module:
    module (
      lib.mapAttrs (_: _: unavailable) (lib.functionArgs module)
      // {
        inherit lib pkgs;
        inherit (pkgs.haskell-nix) haskellLib;
        config = unavailable;
        options = unavailable;
      }
    );

  # The sets under any `mkIf`, `mkMerge` or `mkForce`, whether or not their conditions hold.
  contents =
    value:
    if value._type or null == "merge" then
      lib.concatMap contents value.contents
    else if value ? _type && value ? content then
      contents value.content
    else
      [ value ];

  namesIn = definitions: lib.concatMap lib.attrNames (contents (definitions.packages or { }));

  keysOf =
    module:
    if lib.isFunction module then
      keysOf (call module)
    else if !lib.isAttrs module then
      keysOf (import module)
    else
      lib.concatMap namesIn (contents (module.config or module))
      ++ lib.concatMap knownKeysOf (module.imports or [ ]);

  # A module whose names depend on `config` is left to itself.
  knownKeysOf =
    module:
    let
      attempt = builtins.tryEval (keysOf module);
    in
    lib.optionals attempt.success attempt.value;
in
{
  options.modules = lib.mkOption {
    apply = modules: modules ++ [ { package-keys = lib.concatMap knownKeysOf modules; } ];
  };
}
