/**
  A shell's scripts as programs, and the menu that lists them.

  # Arguments

  - `scripts`: `{ <name> = { exec; description; group; }; }`. Only `exec` is required.

  # Result

  - `packages`: one for each script, and `menu` unless a script has that name.
  - `greeting`: the menu as it is shown on entry, which is empty when there are no scripts.
*/
{
  pkgs,
  lib,
  scripts,
}:
let
  # A package is a folder with programs in bin/, or a single program, as `writeShellScript` makes.
  runPackage = package: ''
    program=${lib.getBin package}
    if [ -d "$program" ]; then
      program="$program"/bin/${
        lib.escapeShellArg (package.meta.mainProgram or package.exeName or (lib.getName package))
      }
    fi
    exec "$program" "$@"
  '';

  codeOf =
    exec:
    if builtins.isString exec then
      exec
    else if builtins.isPath exec then
      builtins.readFile exec
    else
      runPackage exec;

  # Not writeShellApplication: a lint finding in one script would keep everybody out of the shell.
  program =
    name: code:
    pkgs.writeScriptBin name (
      if lib.hasPrefix "#!" code then code else "#!${pkgs.runtimeShell}\n${code}\n"
    );

  names = builtins.attrNames scripts;
  width = builtins.foldl' lib.max 0 (map builtins.stringLength names);
  spaces = count: lib.concatStrings (builtins.genList (_: " ") count);

  line =
    name:
    let
      description = lib.removeSuffix "\n" (scripts.${name}.description or "");
      aligned = lib.replaceStrings [ "\n" ] [ "\n${spaces (width + 4)}" ] description;
      gap = spaces (width + 2 - builtins.stringLength name);
    in
    "  ${name}${lib.optionalString (description != "") (gap + aligned)}";

  section =
    group: members:
    lib.concatStringsSep "\n" ([ "${if group == "" then "Scripts" else group}:" ] ++ map line members);

  menu = lib.concatStringsSep "\n\n" (
    lib.mapAttrsToList section (builtins.groupBy (name: scripts.${name}.group or "") names)
  );
  addsMenu = names != [ ] && !scripts ? menu;
in
{
  greeting = menu + lib.optionalString addsMenu "\n\nType `menu` to see this again.";
  packages =
    lib.mapAttrsToList (name: script: program name (codeOf script.exec)) scripts
    ++ lib.optional addsMenu (
      program "menu" "# shellcheck disable=SC1003,SC1112,SC2016\nprintf '%s\\n' ${lib.escapeShellArg menu}"
    );
}
