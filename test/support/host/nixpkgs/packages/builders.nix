final: prev:
let
  inherit (prev) lib;

  runWith =
    stdenv: name: attrs: buildCommand:
    stdenv.mkDerivation (
      { inherit name buildCommand; } // attrs // { passAsFile = [ "buildCommand" ] ++ attrs.passAsFile or [ ]; }
    );

  linkTrees = paths: ''
    mkdir -p $out
    for tree in ${toString paths}; do
      if [ -d "$tree" ]; then cp -rsn --no-preserve=mode "$tree"/. $out; fi
    done
  '';

  shellScript =
    name: attrs: text:
    final.writeTextFile (
      {
        inherit name;
        executable = true;
        text = "#!${final.runtimeShell}\n${text}\n";
        checkPhase = ''bash -n -O extglob "$target"'';
      }
      // attrs
    );
in
{
  runCommand = runWith final.stdenvNoCC;
  runCommandLocal = final.runCommand;
  runCommandCC = runWith final.stdenv;
  emptyDirectory = final.runCommand "empty-directory" { } "mkdir $out";

  writeTextFile =
    {
      name,
      text,
      executable ? false,
      destination ? "",
      checkPhase ? "",
      meta ? { },
      passthru ? { },
      allowSubstitutes ? false,
      preferLocalBuild ? true,
      derivationArgs ? { },
    }:
    assert lib.assertMsg (destination == "" || lib.hasPrefix "/" destination)
      "writeTextFile: `destination` must start with /";
    final.runCommand name
      (
        {
          inherit text executable destination checkPhase passthru;
          passAsFile = [ "text" ];
          meta =
            lib.optionalAttrs (executable && dirOf destination == "/bin") { mainProgram = baseNameOf destination; }
            // meta;
        }
        // derivationArgs
      )
      ''
        target=$out$destination
        mkdir -p "$(dirname "$target")"
        cp "$textPath" "$target"
        if [ -n "$executable" ]; then chmod +x "$target"; fi
        eval "$checkPhase"
      '';

  writeText =
    name: text:
    assert lib.assertMsg (lib.isString text) "writeText ${name}: the second argument should be a string";
    final.writeTextFile { inherit name text; };
  writeTextDir = path: text: final.writeTextFile { name = baseNameOf path; inherit text; destination = "/${path}"; };
  writeScript = name: text: final.writeTextFile { inherit name text; executable = true; };
  writeScriptBin =
    name: text:
    final.writeTextFile { inherit name text; executable = true; destination = "/bin/${name}"; };
  writeShellScript = name: shellScript name { };
  writeShellScriptBin = name: shellScript name { destination = "/bin/${name}"; };

  writeShellApplication =
    {
      name,
      text,
      runtimeInputs ? [ ],
      runtimeEnv ? null,
      meta ? { },
      passthru ? { },
      checkPhase ? null,
      excludeShellChecks ? [ ],
      extraShellCheckFlags ? [ ],
      bashOptions ? [ "errexit" "nounset" "pipefail" ],
      derivationArgs ? { },
      inheritPath ? true,
    }:
    let
      flags = map (code: "--exclude=${code}") excludeShellChecks ++ extraShellCheckFlags;
      shellcheck = ''${lib.getExe final.buildPackages.shellcheck} ${lib.escapeShellArgs flags} "$target"'';
      lines =
        map (option: "set -o ${option}") bashOptions
        ++ lib.mapAttrsToList (name: value: "${lib.toShellVar name value}\nexport ${name}") (lib.defaultTo { } runtimeEnv)
        ++ lib.optional (runtimeInputs != [ ])
          ''export PATH="${lib.makeBinPath runtimeInputs}${lib.optionalString inheritPath ":$PATH"}"''
        ++ [ text ];
    in
    shellScript name {
      inherit meta passthru derivationArgs;
      destination = "/bin/${name}";
      checkPhase = lib.defaultTo shellcheck checkPhase;
    } (lib.concatStringsSep "\n" lines);

  symlinkJoin =
    {
      name ? "${attrs.pname}-${attrs.version}",
      paths,
      postBuild ? "",
      ...
    }@attrs:
    final.runCommand name (removeAttrs attrs [ "name" "postBuild" ]) (linkTrees paths + postBuild);

  # Unlike symlinkJoin, it refuses two different files of one name.
  buildEnv =
    {
      name,
      paths,
      pathsToLink ? [ "/" ],
      ignoreCollisions ? false,
      extraOutputsToInstall ? [ ],
      postBuild ? "",
      nativeBuildInputs ? [ ],
      buildInputs ? [ ],
      passthru ? { },
      meta ? { },
    }:
    final.runCommand name { inherit paths pathsToLink ignoreCollisions nativeBuildInputs buildInputs passthru meta; } ''
      mkdir $out
      for tree in $paths; do
        for folder in $pathsToLink; do
          [ -d "$tree$folder" ] || continue
          (cd "$tree" && find ".$folder" ! -type d ! -path '*/nix-support/*') | while IFS= read -r file; do
            if [ ! -e "$out/$file" ]; then
              mkdir -p "$(dirname "$out/$file")"
              ln -s "$tree/$file" "$out/$file"
            elif [ -z "$ignoreCollisions" ] && ! cmp -s "$tree/$file" "$out/$file"; then
              echo "collision at $file" >&2
              exit 1
            fi
          done
        done
      done
      ${postBuild}
    '';

  linkFarm =
    name: entries:
    let
      byName =
        if lib.isList entries then lib.genAttrs' entries (entry: lib.nameValuePair entry.name entry.path) else entries;
      link = name: path: ''
        mkdir -p "$(dirname ${lib.escapeShellArg name})"
        ln -s ${lib.escapeShellArg "${path}"} ${lib.escapeShellArg name}
      '';
    in
    final.runCommand name { passthru.entries = byName; } "mkdir $out; cd $out\n${lib.concatMapAttrsStringSep "" link byName}";
  linkFarmFromDrvs = name: packages: final.linkFarm name (map (path: { inherit (path) name; inherit path; }) packages);

  releaseTools.aggregate =
    {
      name,
      constituents,
      meta ? { },
    }:
    final.runCommand name { inherit constituents meta; _hydraAggregate = true; } ''
      mkdir -p $out/nix-support
      echo $constituents > $out/nix-support/hydra-aggregate-constituents
    '';
}
