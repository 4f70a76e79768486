/**
  How each build tool does each step, as bash.

  # Result

  For each tool:

  - `lock`, `depsFolder`: its lock file, and where it takes dependencies from without fetching them.
  - `declarations`: the files that decide which dependencies there are.
  - `prepare`: runs before any other step.
  - `fetch`: downloads every dependency into the folders `fetched`.
  - `compile`, `test`: build the project, and run its tests.
  - `applications`: the folders that then hold the compiled applications.
  - `escript`: writes an escript.
  - `release`: puts a release at `$release`.
*/
{
  lib,
  application,
  profile,
  rebar3,
  releaseName,
}:
let
  named = lib.optionalString (releaseName != null);

  # Following links, since relx links to the build folder in its development mode.
  copyRelease = folder: ''
    found=(${folder}/${if releaseName == null then "*" else releaseName}/releases)
    if [[ ''${#found[@]} != 1 || ! -d ''${found[0]} ]]; then
      echo "Expected one release in ${folder}. Define one for relx, or choose one with release.name." >&2
      exit 1
    fi
    cp -RL "''${found[0]%/releases}" "$release"
  '';
in
{
  mix = {
    lock = "mix.lock";
    depsFolder = "deps";
    declarations = [ "mix.lock" ];
    prepare = "";
    fetch = "mix deps.get";
    fetched = "deps/*";
    compile = ''
      mix deps.compile --no-deps-check --skip-umbrella-children
      mix compile --no-deps-check
    '';
    test = "mix test";
    applications = "_build/${profile}/lib/*";
    escript = "mix escript.build";
    release = ''
      mix release ${named releaseName} --no-deps-check --path "$release"
      # The store is readable by all. The launcher makes a cookie where the release runs.
      rm -f "$release/releases/COOKIE" "$release"/bin/*.bat
    '';
  };

  rebar3 = {
    lock = "rebar.lock";
    depsFolder = "_checkouts";
    declarations = [
      "rebar.lock"
      "rebar.config"
    ];
    prepare = "";
    fetch = "rebar3 get-deps && rebar3 as ${profile} get-deps && rebar3 as test get-deps";
    fetched = "_build/*/lib/* _build/*/plugins/*";
    compile = "rebar3 as ${profile} compile";
    test = "rebar3 eunit && rebar3 ct";
    applications = "_build/${profile}/lib/* _build/${profile}/checkouts/* _build/default/checkouts/*";
    escript = "rebar3 as ${profile} escriptize";
    release = ''
      rebar3 as ${profile} release ${named "--relname ${releaseName}"}
      ${copyRelease "_build/${profile}/rel"}
    '';
  };

  "erlang.mk" = {
    lock = "Makefile";
    depsFolder = "deps";
    declarations = [ "Makefile" ];
    prepare = ''
      # Erlang finds an application by the name of its folder.
      mkdir "$NIX_BUILD_TOP/renamed.d"
      mv "$PWD" "$NIX_BUILD_TOP/renamed.d/${application}"
      cd "$NIX_BUILD_TOP/renamed.d/${application}"
      ERTS_DIR=$(erl -noshell -eval 'io:format("~s/erts-~s", [code:root_dir(), erlang:system_info(version)]), halt().')
      ERL_INTERFACE_DIR=$(erl -noshell -eval 'io:format("~s", [code:lib_dir(erl_interface)]), halt().')
      export ERTS_DIR ERL_INTERFACE_DIR
    '';
    fetch = ''
      # To convert rebar3 projects, erlang.mk would clone rebar3 and build it through /usr/bin/env, which a sandbox lacks.
      mkdir -p .erlang.mk/rebar3/_build/prod/lib
      erl -noshell -eval '
        {ok, Parts} = escript:extract("${rebar3}/bin/rebar3", []),
        {ok, _} = zip:extract(proplists:get_value(archive, Parts), [{cwd, ".erlang.mk/rebar3/_build/prod/lib"}]),
        halt().'
      make fetch-deps fetch-rel-deps fetch-test-deps
      # It writes down where Erlang's headers are, and a download may not name the store.
      for makefile in deps/*/c_src/Makefile.erlang.mk; do
        sed -i "s|$ERTS_DIR|\$(ERTS_DIR)|g; s|$ERL_INTERFACE_DIR|\$(ERL_INTERFACE_DIR)|g" "$makefile"
      done
    '';
    fetched = "deps/*";
    compile = "make deps app";
    test = "make tests";
    applications = ". apps/* deps/*";
    escript = "make escript";
    release = ''
      make rel RELX_TAR=0
      ${copyRelease "_rel"}
    '';
  };
}
