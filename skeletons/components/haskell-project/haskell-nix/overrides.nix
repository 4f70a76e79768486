/**
  Turns the `packages` option into what haskell.nix takes.

  # Result

  - `flagLines`: `packages` to lines for cabal.project. Flags decide dependencies, so the solver must see them.
  - `module`: the project's `packages` to a module.
  - `variantModule`: a variant's `packages` to a module that outranks that one.
*/
{ lib, fail }:
let
  # Leaves out what was not set, so that haskell.nix's own defaults hold.
  given = lib.filterAttrs (_: value: value != null && value != [ ] && value != { });

  # Of two options that disagree GHC takes the later, so these follow cabal.project's, and a variant's follow these.
  # A component's list would replace its package's, so that one is put in front.
  optionsOf =
    order: inherited: options:
    let
      # haskell.nix puts `ghcOptions` between double quotes in a shell script, as they are.
      isPlain = option: !lib.any (sign: lib.hasInfix sign option) [ "\"" "$" "`" "\\" ];
      quoted = option: lib.escapeShellArg "--ghc-options=${option}";
      own = {
        ghcOptions = lib.filter isPlain options;
        configureFlags = map quoted (lib.filter (option: !isPlain option) options);
      };
    in
    lib.mapAttrs (
      name: list:
      lib.mkMerge [
        (inherited.${name} or [ ])
        (lib.mkOrder order list)
      ]
    ) (given own);

  # Cabal's flags ignore letter case, and its plan has them in lower case.
  flagsOf = package: lib.mapAttrs' (flag: lib.nameValuePair (lib.toLower flag)) package.flags;

  componentOf =
    { rank, order }:
    inherited: component:
    let
      switch = name: if component.${name} or null == null then null else rank component.${name};
    in
    optionsOf order inherited component.ghcOptions
    // given {
      build-tools = component.buildTools;
      buildable = switch "buildable";
      doCheck = switch "doCheck";
      preCheck = switch "preCheck";
      testFlags = map lib.escapeShellArg (component.testFlags or [ ]);
    };

  nixpkgsOnly = [
    "version"
    "hash"
    "git"
    "path"
    "jailbreak"
  ];

  packageOf =
    { rank, order }@layer:
    name: package:
    # All that is said about the package: by cabal.project, by the project and by a variant.
    { config, ... }:
    let
      component = componentOf layer config;
      groups = removeAttrs package.components [ "library" ];
      refused = lib.filter (option: package.${option} or null != null) nixpkgsOnly;
    in
    if refused != [ ] then
      fail "`packages.${name}.${lib.head refused}` needs `backend = \"nixpkgs\"`. With haskell.nix, say this in cabal.project."
    else
      lib.mapAttrs (_: rank) (given { inherit (package) doCheck doHaddock; })
      // optionsOf order { } package.ghcOptions
      // given {
        flags = lib.mapAttrs (_: rank) (flagsOf package);
        components = given (
          lib.mapAttrs (_: lib.mapAttrs (_: component)) groups
          // {
            library = component package.components.library;
          }
        );
      };

  # The plan defines some of these too, so they need a higher priority, and a variant's one higher still.
  moduleAt = priority: order: packages: {
    packages = lib.mapAttrs (packageOf {
      rank = lib.mkOverride priority;
      inherit order;
    }) packages;
  };

  flagWords = package: lib.mapAttrsToList (flag: on: (if on then "+" else "-") + flag) (flagsOf package);

  # A name with a dot is a unit's id in the plan, which cabal.project cannot name.
  hasFlagLine = name: package: package.flags != { } && !lib.hasInfix "." name;
in
{
  module = moduleAt 90 1200;
  variantModule = moduleAt 80 1300;

  flagLines =
    packages:
    lib.concatStrings (
      lib.mapAttrsToList (name: package: ''
        package ${name}
          flags: ${toString (flagWords package)}
      '') (lib.filterAttrs hasFlagLine packages)
    );
}
