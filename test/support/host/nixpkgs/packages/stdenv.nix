final: prev:
let
  inherit (prev) lib;
  inherit (final.standIn) buildPlatform hostPlatform;

  basePackages = lib.attrVals [
    "coreutils" "findutils" "diffutils" "gnused" "gnugrep" "gawk" "gnutar" "gzip" "gnumake" "bash" "gnupatch" "xz"
  ] final.buildPackages;

  dependencyLists = [ "buildInputs" "nativeBuildInputs" "propagatedBuildInputs" "propagatedNativeBuildInputs" ];
  isDependency = item: item == null || lib.isStringLike item;

  checkedEnv =
    attrs:
    lib.mapAttrs (
      name: value:
      assert lib.assertMsg (!attrs ? ${name})
        "The `env` attribute set cannot contain `${name}`, which is passed to derivation";
      assert lib.assertMsg (lib.isString value || lib.isBool value || lib.isInt value || lib.isDerivation value)
        "The `env` attribute set can only contain derivation, string, boolean or integer attributes: `${name}`";
      value
    ) (attrs.env or { });

  checkedDependencies =
    attrs:
    lib.genAttrs dependencyLists (
      list:
      assert lib.assertMsg (lib.all isDependency (lib.flatten attrs.${list} or [ ]))
        "Dependency is not of a valid type: ${list}";
      attrs.${list} or [ ]
    );

  mkDerivationWith =
    stdenv: attrsOf:
    let
      attrs = attrsOf (attrs // { finalPackage = package; });
      name = lib.strings.sanitizeDerivationName (attrs.name or "${attrs.pname}-${attrs.version}");
      passed = removeAttrs attrs [ "env" "meta" "passthru" ] // checkedDependencies attrs // {
        inherit name stdenv;
        inherit (buildPlatform) system;
        builder = final.buildPackages.runtimeShell;
        args = [ "-e" (builtins.toFile "builder.sh" "source $stdenv/setup; genericBuild") ];
        outputs = attrs.outputs or [ "out" ];
        __ignoreNulls = true;
      };
      built = derivation (passed // checkedEnv attrs);

      overrideAttrs =
        change:
        mkDerivationWith stdenv (
          self:
          let
            old = attrsOf self;
            applied = lib.toFunction change old;
          in
          old // (if lib.isFunction applied then change self old else applied)
        );

      # Only the paths force the derivation, so that a name or a passthru costs nothing.
      package = attrs // {
        type = "derivation";
        inherit (built) drvPath outPath outputName drvAttrs;
        inherit (passed) name system stdenv outputs;
        inherit overrideAttrs;
        meta = attrs.meta or { };
        passthru = attrs.passthru or { };
      }
      // lib.genAttrs dependencyLists (list: attrs.${list} or [ ])
      // lib.genAttrs passed.outputs (output: built.${output})
      // attrs.passthru or { };
    in
    package;

  stdenvWith =
    name: compilers:
    lib.fix (
      stdenv:
      derivation {
        inherit name;
        inherit (buildPlatform) system;
        builder = "/bin/bash";
        initialPath = lib.makeBinPath (compilers ++ basePackages);
        args = [
          "-ec"
          ''PATH=$initialPath; mkdir $out; { echo "PATH=$initialPath"; cat ${./setup.sh}; } > $out/setup''
        ];
      }
      // {
        inherit buildPlatform hostPlatform;
        inherit (hostPlatform) isLinux isDarwin;
        targetPlatform = hostPlatform;
        shell = final.runtimeShell;
        mkDerivation = attrs: mkDerivationWith stdenv (lib.toFunction attrs);
      }
    );

  mkShellWith =
    stdenv:
    {
      name ? "nix-shell",
      packages ? [ ],
      inputsFrom ? [ ],
      ...
    }@attrs:
    let
      merged = list: attrs.${list} or [ ] ++ lib.subtractLists inputsFrom (lib.flatten (lib.catAttrs list inputsFrom));
    in
    stdenv.mkDerivation (
      {
        phases = [ "buildPhase" ];
        buildPhase = "export > $out";
      }
      // removeAttrs attrs [ "packages" "inputsFrom" ]
      // lib.genAttrs dependencyLists merged
      // {
        inherit name;
        nativeBuildInputs = packages ++ merged "nativeBuildInputs";
        shellHook = lib.concatStringsSep "\n" (lib.catAttrs "shellHook" (lib.reverseList inputsFrom ++ [ attrs ]));
      }
    );
in
{
  stdenv = stdenvWith "stdenv" [ final.buildPackages.gcc ];
  stdenvNoCC = stdenvWith "stdenv-no-cc" [ ];
  mkShell = mkShellWith final.stdenv;
  mkShellNoCC = mkShellWith final.stdenvNoCC;
}
