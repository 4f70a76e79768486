/**
  The sources of the dependencies: each from its entry in the lock file, or all at once with `deps.hash`.

  # Arguments

  - `tool`: an entry of ./tools.nix.
  - `common`: the attributes of a derivation in which the build tool can run.

  # Result

  Bash that puts the sources where the build tool finds them.
*/
{
  pkgs,
  lib,
  settings,
  facts,
  tool,
  common,
  fail,
}:
let
  inherit (settings.deps) hash hexMirror sources;
  quote = lib.escapeShellArg;
  lockText = facts.textOf tool.lock;
  locked = (import ./locks.nix { inherit lib; }).${tool.lock} or (_: { }) lockText;

  # Mix asks git for a dependency's origin and commit, so it gets just enough of a repository to answer.
  stubGit = ''
    stubGit() {
      rm -rf "$1/.git"
      mkdir -p "$1"/.git/{objects,refs}
      git config --file "$1/.git/config" remote.origin.url "$2"
      echo "$3" >"$1/.git/HEAD"
    }
  '';

  copy = source: ''
    cp -R ${quote "${source}"}/. "$dep"
    chmod -R u+w "$dep"'';

  fromHex =
    entry:
    let
      archive = pkgs.fetchurl {
        url = "${lib.removeSuffix "/" hexMirror}/tarballs/${entry.package}-${entry.version}.tar";
        sha256 = entry.checksum;
      };
    in
    ''
      tar -xOf ${archive} contents.tar.gz | tar -xzC "$dep"
      tar -xOf ${archive} metadata.config >"$dep/hex_metadata.config"
      chmod -R u+rwX "$dep"'';

  # A commit is all that Nix needs to fetch from git, which it does while it evaluates.
  fromGit =
    entry:
    copy "${
      builtins.fetchGit {
        inherit (entry) url rev submodules;
        allRefs = true;
      }
    }/${entry.folder}";

  unpack =
    name: entry:
    let
      cannot = reason: fail "`${name}` in ${tool.lock} ${reason}. Set `deps.sources.${name}` or `deps.hash`";
    in
    if sources ? ${name} then
      copy sources.${name}
    else if entry.source == "git" then
      fromGit entry
    else if entry.source != "hex" then
      cannot "comes from ${entry.source}"
    else if entry.repository != "hexpm" then
      cannot "is in the repository ${entry.repository}"
    else if entry.checksum == null then
      cannot "has no checksum"
    else
      fromHex entry;

  # What Mix compares with its lock.
  mark =
    entry:
    if entry.source == "git" then
      ''stubGit "$dep" ${quote entry.url} ${quote entry.rev}''
    else
      lib.optionalString (entry.source == "hex")
        ''printf %s ${quote "${entry.package},${entry.version},${entry.innerChecksum},${entry.repository}"} >"$dep/.hex"'';

  place = name: entry: ''
    dep=${quote "${tool.depsFolder}/${name}"}
    rm -rf "$dep"
    mkdir "$dep"
    ${unpack name entry}
    ${lib.optionalString (facts.buildTool == "mix") (mark entry)}
  '';

  declared = builtins.hashString "sha256" (lib.concatMapStrings facts.textOf tool.declarations);

  fetched = pkgs.stdenv.mkDerivation (
    removeAttrs common [
      "pname"
      "version"
    ]
    // {
      # Nix would keep using the old download after the dependencies change, if the name stayed the same.
      name = "${facts.name}-deps-${builtins.substring 0 8 declared}";
      nativeBuildInputs = common.nativeBuildInputs ++ [
        pkgs.cacert
        pkgs.curl
      ];
      HEX_MIRROR = hexMirror;
      HEX_CDN = hexMirror;
      buildPhase = tool.fetch;
      installPhase = ''
        ${stubGit}
        mkdir "$out"
        for dep in ${tool.fetched}; do
          kept=$out/''${dep##*/}
          [[ -d $dep && ! -L $dep/src && ! -e $kept ]] || continue
          cp -RH "$dep" "$kept"
          if [[ -e $dep/.git ]]; then
            stubGit "$kept" "$(git -C "$dep" config remote.origin.url)" "$(git -C "$dep" rev-parse HEAD)"
          fi
        done
        # Plugins are compiled on arrival, and the hash must not depend on the compiler.
        find "$out" \( -path "$out/*/ebin/*.beam" -o -path "$out/*/ebin/dep_built" -o -name .rebar3 \) -prune -exec rm -rf {} +
      '';
      dontFixup = true;
      impureEnvVars = lib.fetchers.proxyImpureEnvVars or [ ];
      outputHashMode = "recursive";
      outputHash = if hash == "" then lib.fakeHash else hash;
    }
  );

  handPicked = lib.mapAttrs (name: _: locked.${name} or { source = "deps.sources"; }) sources;
in
''
  ${stubGit}
  mkdir -p ${tool.depsFolder}
  ${lib.optionalString (hash != null) "dep=${tool.depsFolder}; ${copy fetched}"}
  ${lib.concatStrings (lib.mapAttrsToList place (lib.optionalAttrs (hash == null) locked // handPicked))}
''
