/**
  An executable with the man pages and shell completions that `executables.<name>` asks for.
  They are added in a derivation of their own, so changing them compiles nothing.

  # Arguments

  - `pkgs`: the nixpkgs of the executable's build, which for a cross target is the cross one.
  - `settings`: the options of this executable.
  - `name`: its bare name. `drv`: the executable as the backend built it.

  # Result

  A derivation with `meta.mainProgram`.
*/
{
  pkgs,
  settings,
  name,
  drv,
}:
let
  inherit (pkgs) lib buildPackages;
  inherit (pkgs.stdenv) buildPlatform hostPlatform;
  quote = lib.escapeShellArg;

  # These scripts ask the program for each completion, so they are given its full path.
  optparseApplicative = lib.genAttrs [ "bash" "fish" "zsh" ] (shell: {
    command = ''
      program="$out"/bin/${quote drv.meta.mainProgram}
      "$program" --${shell}-completion-script "$program"
    '';
  });

  completions =
    if settings.completions == "optparse-applicative" then
      optparseApplicative
    else
      lib.filterAttrs (_: source: source != null) (lib.defaultTo { } settings.completions);

  # Gives `install` the path of a file: the source itself, or what its command printed.
  withFile =
    fileName: source: install:
    if !source ? command then
      ''
        requireText ${quote "${source}"} ${quote "The file ${fileName} is empty."}
        ${install (quote "${source}")}
      ''
    else
      lib.optionalString (buildPlatform.canExecute hostPlatform) ''
        (cd "$(mktemp -d)" && bash -e -o pipefail -c ${quote source.command}) > ./${quote fileName}
        requireText ./${quote fileName} ${quote "The command for ${fileName} printed nothing."}
        ${install "./${quote fileName}"}
      '';

  installManPage =
    source:
    let
      fileName =
        if source ? command then lib.defaultTo "${name}.1" source.name else baseNameOf (toString source);
    in
    if builtins.match ".+[.]([0-9][a-z0-9]*|n)([.]gz)?" fileName == null then
      throw "The man page `${fileName}` of `${name}` has no section. End its name with one, as in `${name}.1`."
    else
      withFile fileName source (file: "installManPage ${file}");

  installCompletion =
    shell: source:
    withFile "${name}.${shell}" source (
      file:
      if shell == "nushell" then
        "installForNushell ${quote name} ${file}"
      else
        "installShellCompletion --cmd ${quote name} --${shell} ${file}"
    );

  only = names: builtins.intersectAttrs (lib.genAttrs names (_: null));
in
buildPackages.symlinkJoin {
  inherit (drv) name;
  paths = [ drv ];
  nativeBuildInputs = [ buildPackages.installShellFiles ] ++ settings.buildTools;
  passthru = only [ "exeName" "identifier" "pname" "version" ] drv // {
    unwrapped = drv;
  };
  meta = only [ "description" "homepage" "license" "mainProgram" ] drv.meta;

  postBuild = ''
    export HOME=$TMPDIR LANG=C.UTF-8 PATH=$out/bin:$PATH

    requireText() {
      [ -s "$1" ] || { echo "$2" >&2; exit 1; }
    }

    # Older releases of installShellFiles do not know nushell.
    installForNushell() {
      if [[ $(declare -f installShellCompletion) == *--nushell* ]]; then
        installShellCompletion --cmd "$1" --nushell "$2"
      else
        install -D -m 644 "$2" "$out/share/nushell/vendor/autoload/$1.nu"
      fi
    }

    ${lib.concatMapStrings installManPage settings.manPages}
    ${lib.concatStrings (lib.mapAttrsToList installCompletion completions)}
  '';
}
