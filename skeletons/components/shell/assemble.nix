/**
  Puts one shell together.

  # Arguments

  - `name`, `settings`: the shell's name and options, which come from `file`.
  - `toolchain`: an entry of the Haskell project's `shells`, or null.
  - `extensions`: the results of the components that add to the shell.
  - `readFragment`: the path of an imported file to `{ file; settings; }`.

  # Result

  `{ shell; tools; packages; }`: the derivation for `nix develop`, its Haskell tools by name, and your own packages.
*/
{
  pkgs,
  lib,
  name,
  file,
  settings,
  toolchain,
  extensions,
  readFragment,
}:
let
  parts = import ./parts.nix { inherit lib; };

  own = parts.withImports readFragment { inherit file settings; };
  added = map (extension: {
    file = extension.file or "an extension of the shell";
    settings = extension.shell or { };
  }) (lib.optionals (settings.withExtensions or true) extensions);

  # Extensions may use the tools, so the tools must not depend on extensions.
  tools = import ./tools.nix {
    inherit lib pkgs toolchain;
    wanted = parts.agreed "the tool" (part: part.tools) own;
  };

  scripts = import ./scripts.nix {
    inherit lib pkgs;
    scripts = parts.distinct "the script" (
      part: lib.filterAttrs (_: script: script.enable or true) (part.scripts or { })
    ) (added ++ own);
  };

  env = parts.distinct "the variable" (
    part: lib.filterAttrs (_: value: value != null) (part.env or { })
  ) (added ++ own);

  interpreter =
    language: builder:
    let
      asking = lib.filter (part: part.settings.${language}.enable or false) own;
    in
    lib.optional (asking != [ ]) (
      import builder {
        inherit lib pkgs;
        sections = map (part: part // { settings = part.settings.${language}; }) asking;
      }
    );

  # Editors start the wrapper, which haskell.nix leaves out. With one compiler it has nothing to choose.
  serverWrapper = lib.optional (toolchain != null && tools ? haskell-language-server) (
    pkgs.writeShellScriptBin "haskell-language-server-wrapper" ''
      exec ${tools.haskell-language-server}/bin/haskell-language-server "$@"
    ''
  );

  packagesOf = lib.concatMap (part: part.settings.packages or [ ]);

  arguments = {
    name = lib.strings.sanitizeDerivationName name;
    # Of two programs with one name, the earlier one is found.
    packages =
      scripts.packages
      ++ builtins.attrValues tools
      ++ interpreter "python" ./python.nix
      ++ interpreter "perl" ./perl.nix
      ++ packagesOf (own ++ added)
      ++ serverWrapper;
    shellHook = import ./hook.nix {
      inherit env lib name;
      inherit (settings) prompt welcomeMessage;
      menu = scripts.greeting;
      hooks = map (part: part.settings.shellHook or "") (added ++ own);
    };
  };

  shell =
    if toolchain != null && settings.withHaskell or true then
      toolchain.mkShell (arguments // { inherit (settings) haskell withHoogle; })
    else
      pkgs.mkShell arguments;
in
{
  inherit tools;
  packages = packagesOf own;
  shell =
    if settings.overrideAttrs == null then shell else shell.overrideAttrs settings.overrideAttrs;
}
