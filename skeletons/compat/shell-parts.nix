# Converts shell settings in their earlier form to what shell.nix and pre-commit.nix take.
{ pkgs, lib }:
let
  given = lib.filterAttrs (_: value: value != null);

  hook = entry: endings: package: {
    inherit entry package;
    files = lib.optionalString (endings != "") "\\.(${endings})$";
    pass_filenames = true;
  };

  # With no package, a hook uses the shell's tool of its name.
  builtIn = {
    cabal-fmt = hook "cabal-fmt --inplace" "cabal" null;
    stylish-haskell = hook "stylish-haskell --inplace --config .stylish-haskell.yaml" "hs|lhs" null;
    fourmolu = hook "fourmolu --mode inplace" "hs|lhs" null;
    hlint = hook "hlint --hint=.hlint.yaml" "hs|lhs" null;
    purs-tidy = hook "purs-tidy format-in-place" "purs" null;
    shellcheck = hook "shellcheck" "sh" pkgs.shellcheck;
    prettier = hook "prettier" "ts|js|css|html" (pkgs.prettier or pkgs.nodePackages.prettier);
    editorconfig-checker = hook "editorconfig-checker -config .editorconfig" "" pkgs.editorconfig-checker;
    nixpkgs-fmt = hook "nixpkgs-fmt" "nix" pkgs.nixpkgs-fmt;
    nixfmt-classic = hook "nixfmt" "nix" pkgs.nixfmt-classic;
    optipng = hook "optipng" "png" pkgs.optipng;
    png-optimization = hook "optipng" "png" pkgs.optipng;
    hindent = hook "hindent" "hs|lhs" null;
    rustfmt = hook "rustfmt" "rs" pkgs.rustfmt;
  };

  convertHook =
    name: written:
    let
      all = builtIn.${name} or { } // given written;
    in
    given {
      enable = true;
      entry = "${all.entry or ""} ${all.extraOptions or ""}";
      name = all.name or name;
      package = all.package or null;
      files = all.files or "";
      types = all.types or [ "file" ];
      excludes = all.excludes or [ ];
      language = all.language or "system";
      pass_filenames = all.pass_filenames or false;
    };
in
rec {
  # `preCommit` to `hooks`.
  hooks = all: lib.mapAttrs convertHook (lib.filterAttrs (_: one: one.enable or false) all);

  # A script whose switch is `enabled`, or whose `exec` is a file.
  script =
    written:
    removeAttrs written [ "enabled" ]
    // {
      exec = "${written.exec}";
      enable = written.enabled or written.enable or true;
    };

  # `env` to bash code, which expands the values.
  exports = env: lib.concatStrings (lib.mapAttrsToList (name: value: "export ${name}=\"${toString value}\"\n") env);

  tools =
    all:
    lib.mapAttrs' (name: lib.nameValuePair (if name == "cabal-install" then "cabal" else name)) (
      given (removeAttrs all [ "haskellCompilerVersion" ])
    );

  # A name such as "ghc96" to haskell.nix's GHC.
  compiler = name: pkgs.haskell-nix.compiler.${(pkgs.haskell-nix.resolve-compiler-name or lib.id) name};

  # All but `preCommit`.
  settings =
    written:
    let
      all = given written;
    in
    {
      name = all.name or "nix-shell";
      packages = all.packages or [ ];
      scripts = all.scripts or { };
      tools = tools (all.tools or { });
      shellHook = ''
        ${all.shellHook or ""}
        ${lib.optionalString (all ? prompt) ''export PS1="${all.prompt}"''}
        ${lib.optionalString (all ? welcomeMessage) ''printf "${all.welcomeMessage}\n" >&2''}
        ${exports (all.env or { })}
      '';
    };
}
