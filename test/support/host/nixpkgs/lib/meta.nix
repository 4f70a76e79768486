lib: {
  getExe' =
    package: program:
    assert lib.assertMsg (lib.isDerivation package) "lib.getExe': the first argument is not a derivation";
    "${lib.getBin package}/bin/${program}";
  getExe =
    package:
    lib.getExe' package (
      package.meta.mainProgram or (lib.warn "getExe: ${package.name} has no meta.mainProgram" (lib.getName package))
    );
  hiPrio = package: package // { meta = package.meta or { } // { priority = -10; }; };
  lowPrio = package: package // { meta = package.meta or { } // { priority = 10; }; };
  fakeHash = "sha256-AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=";

  versions = {
    inherit (builtins) splitVersion;
    major = version: lib.elemAt (lib.splitVersion version) 0;
    minor = version: lib.elemAt (lib.splitVersion version) 1;
    patch = version: lib.elemAt (lib.splitVersion version) 2;
    majorMinor = version: lib.concatStringsSep "." (lib.take 2 (lib.splitVersion version));
  };
}
