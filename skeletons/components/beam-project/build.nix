/**
  Builds the project, and runs its tests.

  The build tool compiles the dependencies too, as it does in the shell. nixpkgs' builders cannot start from a lock
  file: they want a derivation for each dependency, and rebar.lock does not say which needs which.

  # Arguments

  - `kind`: "library", "release" or "escript".
  - `facts`, `toolchain`: the results of ./facts.nix and ./toolchain.nix.
  - `withServices`: the package of that command.

  # Result

  `{ package; tests; }`
*/
{
  pkgs,
  lib,
  settings,
  kind,
  facts,
  toolchain,
  withServices,
  fail,
}:
let
  inherit (facts) name;
  releaseName = settings.release.name or null;
  tools = import ./tools.nix {
    inherit lib releaseName;
    inherit (facts) application;
    inherit (settings) profile;
    inherit (toolchain) rebar3;
  };
  tool = tools.${facts.buildTool};

  common = {
    pname = name;
    inherit (facts) src version;
    nativeBuildInputs =
      toolchain.packages
      ++ [ pkgs.gitMinimal ]
      ++ settings.packages
      ++ lib.optional (facts.buildTool == "erlang.mk" && kind == "escript") pkgs.p7zip;
    MIX_REBAR3 = "${toolchain.rebar3}/bin/rebar3";
    LANG = if pkgs.stdenv.hostPlatform.isDarwin then "en_US.UTF-8" else "C.UTF-8";
    configurePhase = ''
      HOME=$(mktemp -d)
      export HOME
      ${tool.prepare}
    '';
    # Mix talks to itself over TCP to lock its build folder.
    __darwinAllowLocalNetworking = true;
  };

  placeDependencies = import ./deps.nix {
    inherit
      common
      facts
      fail
      lib
      pkgs
      settings
      tool
      ;
  };

  phase = hook: code: ''
    runHook pre${hook}
    ${code}
    runHook post${hook}
  '';

  derive =
    attributes:
    (pkgs.stdenv.mkDerivation (
      common
      // {
        HEX_OFFLINE = 1;
        configurePhase = phase "Configure" ''
          ${common.configurePhase}
          ${placeDependencies}
          patchShebangs .
        '';
      }
      // attributes
    )).overrideAttrs
      (lib.defaultTo (_: { }) settings.overrideAttrs);

  install = import ./install.nix {
    inherit
      lib
      name
      pkgs
      tool
      ;
    inherit (toolchain) erlang;
  };

  testCommand = lib.escapeShellArgs (
    lib.optionals settings.tests.withServices [
      "${withServices}/bin/with-services"
      "--fresh"
    ]
    ++ [
      pkgs.runtimeShell
      "-ec"
      (lib.defaultTo tool.test settings.tests.command)
    ]
  );
in
{
  package = derive (
    {
      MIX_ENV = settings.profile;
      ERL_COMPILER_OPTIONS = "[deterministic]";
      buildPhase = phase "Build" tool.compile;
      installPhase = phase "Install" install.${kind};
    }
    // (
      if kind == "library" then
        { setupHook = pkgs.writeText "setup-hook.sh" ''addToSearchPath ERL_LIBS "$1/lib/erlang/lib"''; }
      else
        { meta.mainProgram = name; }
    )
  );

  tests = derive {
    pname = "${name}-test";
    MIX_ENV = "test";
    buildPhase = phase "Build" testCommand;
    installPhase = ''touch "$out"'';
  };
}
