/**
  The ways in which the project is built, by the prefix of their outputs. `default` has none.

  # Result

  `<name> = { compiler; profiling; variant; cross; }`:

  - `variant`: the settings of `variants.<name>`, or null.
  - `cross`: null, or `{ base; platform; runs; }`: the native build that it copies, its name in
    `pkgsCross`, and whether the build machine can run the result.
*/
{
  lib,
  system,
  settings,
  fail,
}:
let
  inherit (settings) compilers;

  defaultCompiler =
    if settings.defaultCompiler == null then
      lib.head compilers
    else if lib.elem settings.defaultCompiler compilers then
      settings.defaultCompiler
    else
      fail "`defaultCompiler` is `${settings.defaultCompiler}`, which is not one of `compilers`";
  otherCompilers = lib.remove defaultCompiler compilers;

  nativeBuild =
    name:
    let
      variant = settings.variants.${name} or null;
      own = option: fallback: if variant.${option} or null == null then fallback else variant.${option};
    in
    {
      inherit variant;
      compiler = own "compiler" (if lib.elem name compilers then name else defaultCompiler);
      profiling = own "profiling" (settings.profiling && name == "profiled");
      cross = null;
    };

  native = lib.genAttrs (
    [ "default" ]
    ++ otherCompilers
    ++ lib.optional settings.profiling "profiled"
    ++ lib.attrNames settings.variants
  ) nativeBuild;

  # The limits are those of haskell.nix's own CI.
  onLinuxPC = platform: if system == "x86_64-linux" then platform else null;
  platforms = rec {
    windows = mingwW64;
    static = if system == "aarch64-linux" then "aarch64-multiplatform-musl" else musl64;
    javascript = ghcjs;
    wasm = wasi32;
    mingwW64 = onLinuxPC "mingwW64";
    ucrt64 = onLinuxPC "ucrt64";
    musl64 = onLinuxPC "musl64";
    aarch64-multiplatform = onLinuxPC "aarch64-multiplatform";
    ghcjs = "ghcjs";
    wasi32 = if system == "x86_64-darwin" then null else "wasi32";
  };
  unfitCompilers = {
    ghcjs = "ghc910.*";
    wasi32 = "ghc(8|9[02468]|910).*";
  };
  canBuild =
    platform: compiler:
    platform != null
    && (unfitCompilers ? ${platform} -> builtins.match unfitCompilers.${platform} compiler == null);

  crossBuilds =
    target: base:
    let
      platform = platforms.${target};
    in
    lib.optional (canBuild platform native.${base}.compiler) {
      name = if base == "default" then target else "${base}-${target}";
      value = native.${base} // {
        cross = {
          inherit base platform;
          runs = target == "static" || target == "musl64";
        };
      };
    };

  cross = lib.listToAttrs (
    lib.concatMap (
      target: lib.concatMap (crossBuilds target) ([ "default" ] ++ otherCompilers)
    ) settings.crossTargets
  );

  taken = lib.filter (name: name == "default" || cross ? ${name}) (lib.attrNames settings.variants);
in
if taken == [ ] then
  native // cross
else
  fail "`variants.${lib.head taken}` has the name of another build. Rename it."
