lib:
let
  triples = {
    x86_64-linux = "x86_64-unknown-linux-gnu";
    aarch64-linux = "aarch64-unknown-linux-gnu";
    x86_64-darwin = "x86_64-apple-darwin";
    aarch64-darwin = "arm64-apple-darwin";
  };
  target = system: config: { inherit system config; };

  elaborate =
    description:
    let
      system = description.system or description;
      config = description.config or triples.${system} or (throw "Unknown system: ${system}");
    in
    {
      inherit system config;
      isLinux = lib.hasSuffix "-linux" system;
      isDarwin = lib.hasSuffix "-darwin" system;
      isWindows = lib.hasSuffix "-windows" system;
      isGhcjs = lib.hasSuffix "-ghcjs" system;
      isWasm = lib.hasPrefix "wasm" system;
      isMusl = lib.hasSuffix "-musl" config;
      isx86_64 = lib.hasPrefix "x86_64-" system;
      isAarch64 = lib.hasPrefix "aarch64-" system;
      isStatic = false;
      libc = if lib.hasSuffix "-gnu" config then "glibc" else null;
      extensions.executable = lib.optionalString (lib.hasSuffix "-windows" system) ".exe";
      canExecute = other: other.system == system;
    };
in
{
  platforms = rec {
    linux = [ "x86_64-linux" "aarch64-linux" ];
    darwin = [ "x86_64-darwin" "aarch64-darwin" ];
    unix = linux ++ darwin;
    all = unix;
  };

  systems = {
    inherit elaborate;
    flakeExposed = lib.attrNames triples;
    examples = {
      aarch64-multiplatform = target "aarch64-linux" "aarch64-unknown-linux-gnu";
      aarch64-multiplatform-musl = target "aarch64-linux" "aarch64-unknown-linux-musl";
      ghcjs = target "javascript-ghcjs" "javascript-unknown-ghcjs";
      mingwW64 = target "x86_64-windows" "x86_64-w64-mingw32";
      musl64 = target "x86_64-linux" "x86_64-unknown-linux-musl";
      ucrt64 = target "x86_64-windows" "x86_64-w64-mingw32";
      wasi32 = target "wasm32-wasi" "wasm32-unknown-wasi";
    };
  };
}
