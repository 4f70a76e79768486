/**
  The bash code that runs on entering a shell.

  # Arguments

  - `name`, `prompt`, `welcomeMessage`: the shell's options. The last two may be null.
  - `env`: the variables to export.
  - `menu`: the list of scripts, as text.
  - `hooks`: the bash code of each part of the shell, in order.

  # Result

  A string, for `shellHook`.
*/
{
  lib,
  name,
  prompt,
  welcomeMessage,
  env,
  menu,
  hooks,
}:
let
  # Exported here, because as attributes of the derivation `name`, `src` or `system` would change the build,
  # and Nix would drop `TZ`, `HOME` and others.
  export = variable: value: "export ${variable}=${lib.escapeShellArg (textOf value)}";
  textOf =
    value: if builtins.isBool value || builtins.isInt value then builtins.toJSON value else "${value}";

  # Bash decodes a prompt's backslash escapes and then expands the result, so text needs quoting twice.
  backslash = ''\\\\'';
  dollar = ''\\$'';
  backquote = ''\\`'';
  asText = lib.replaceStrings [ "\\" "$" "`" ] [ backslash dollar backquote ];
  keepingEscapes =
    lib.replaceStrings
      [ "\\\\" "\\$" "\\`" "$" "`" ]
      [ backslash "\\$" (backslash + backquote) dollar backquote ];

  ps1 = if prompt == null then ''[${asText name}:\w]\$ '' else keepingEscapes prompt;

  # Standard output belongs to the command of `nix develop -c`.
  say = text: "printf '%s\\n' ${lib.escapeShellArg (lib.removeSuffix "\n" text)} >&2";

  # direnv and `nix develop -c zsh` run this in a bash that is not interactive, and get no prompt and no menu.
  setPrompt = lib.optional (prompt != "") ''
    if [[ $- == *i* ]]; then
      # shellcheck disable=SC2154
      PS1=${lib.escapeShellArg ps1}
    fi'';
  welcome = lib.optional (welcomeMessage != null && welcomeMessage != "") (say welcomeMessage);
  showMenu = lib.optional (menu != "") ''
    if [[ $- == *i* ]]; then
      ${say "\n${menu}"}
    fi'';

  # What is in single quotes is meant as text.
  lint = [ "# shellcheck disable=SC1003,SC1112,SC2016,SC2088,SC2089,SC2090" ];
in
lib.concatMapStrings (code: "${code}\n") (
  lint ++ setPrompt ++ lib.mapAttrsToList export env ++ lib.remove "" hooks ++ welcome ++ showMenu
)
