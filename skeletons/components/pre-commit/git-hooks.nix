/**
  One interface to git-hooks.nix, whichever revision since May 2023 the flake has pinned.

  # Result

  `run`: `{ hooks; tools; excludes; default_stages?; package?; }`, as git-hooks.nix takes them
  today, to `{ check; shellHook; packages; program; configFile; }`.
*/
{
  lib,
  system,
  inputs,
  root,
  fail,
}:
let
  input =
    inputs.git-hooks or (fail "the flake needs an input `git-hooks`: github:cachix/git-hooks.nix");

  # It imports its own nixpkgs, which throws on a system that needs another one, as x86_64-darwin does.
  nixpkgs = inputs."nixpkgs-${system}" or input.inputs.nixpkgs;
  flake =
    if inputs ? "nixpkgs-${system}" then
      lib.fix (
        self:
        input // (import "${input}/flake.nix").outputs (input.inputs // { inherit self nixpkgs; })
      )
    else
      input;
  inherit (flake.lib.${system}) run;

  # The built-in hooks with their fields. Older revisions keep their `config` to themselves.
  bare = run { src = root; };
  ownModules = nixpkgs.lib.evalModules {
    modules = [
      "${input}/modules/all-modules.nix"
      { _module.args.pkgs = nixpkgs.legacyPackages.${system}; }
    ];
  };
  builtIn = (bare.config or ownModules.config).hooks;
  sample = builtIn.shellcheck;

  tooOld =
    what: fail "the pinned git-hooks.nix is too old for ${what}. Run `nix flake update git-hooks`";

  # Before 2024, `nixfmt` was the name of what is now nixfmt-classic.
  nameOf = name: if name == "nixfmt-classic" && !builtIn ? ${name} then "nixfmt" else name;

  # pre-commit has long known these, so they can be written past a revision that does not.
  writtenRaw = [
    "args"
    "always_run"
    "exclude_types"
    "fail_fast"
    "require_serial"
  ];
  givenElsewhere = lib.filter (field: !sample ? ${field}) [
    "package"
    "extraPackages"
  ];
  hasSettings = name: builtIn.${name} or { } ? settings;

  # Older revisions define their hooks at the normal priority, which would be a conflict.
  forced = lib.mapAttrs (_: lib.mkForce);

  translate =
    name: hook:
    let
      fields = removeAttrs (removeAttrs hook (writtenRaw ++ givenElsewhere)) [
        "raw"
        "settings"
      ];
      raw = lib.filterAttrs (field: _: lib.elem field writtenRaw) hook // hook.raw or { };
      unknown = lib.attrNames (removeAttrs fields (lib.attrNames builtIn.${name} or sample));
    in
    if !builtIn ? ${name} && !hook ? entry then
      fail "`${name}` is not a hook of the pinned git-hooks.nix. Correct the name, or give it an `entry`"
    else if unknown != [ ] then
      tooOld "`hooks.${name}.${lib.head unknown}`, or this hook has no such field"
    else
      forced fields
      // {
        raw = forced raw;
      }
      // lib.optionalAttrs (hook ? settings && hasSettings name) { inherit (hook) settings; };

  fieldOfEach =
    field: hooks:
    lib.mapAttrs (_: hook: hook.${field}) (lib.filterAttrs (_: hook: hook ? ${field}) hooks);

  # The hooks hpack and cabal2nix run a wrapper, such as `hpack-dir`, which has its own copy of the program.
  wrappersOf =
    tools:
    lib.mapAttrs' (
      name: package:
      lib.nameValuePair "${name}-dir" (bare.config.tools."${name}-dir".override { ${name} = package; })
    ) (lib.filterAttrs (name: _: bare.config.tools or { } ? "${name}-dir") tools);

  # Older revisions name their configuration file only in the script that installs it.
  configFileIn =
    script:
    builtins.substring 0 0 script
    + lib.head (builtins.match ".*(${builtins.storeDir}/[^/ ]*-pre-commit-config[.]json).*" script);
in
{
  run =
    arguments:
    let
      hooks = lib.mapAttrs' (name: lib.nameValuePair (nameOf name)) arguments.hooks;
      tools =
        arguments.tools
        // wrappersOf arguments.tools
        // lib.optionalAttrs (!sample ? package) (fieldOfEach "package" hooks);
      settings = fieldOfEach "settings" (lib.filterAttrs (name: _: !hasSettings name) hooks);

      check = run (
        lib.optionalAttrs (settings != { }) { inherit settings; }
        // arguments
        // {
          inherit tools;
          src = root;
          hooks = lib.mapAttrs translate hooks;
        }
      );
      program = check.config.package or nixpkgs.legacyPackages.${system}.pre-commit;
    in
    assert arguments ? package -> bare ? config || tooOld "`package`";
    {
      inherit check program;
      inherit (check) shellHook;
      configFile = check.config.configFile or (configFileIn check.shellHook);
      packages = [
        program
      ]
      ++ check.enabledPackages or (lib.remove null (
        lib.attrValues (builtins.intersectAttrs hooks (flake.packages.${system} // tools))
      ));
    };
}
