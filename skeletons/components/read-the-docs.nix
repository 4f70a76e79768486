/**
  A Sphinx site, the combined Haddock, and shell scripts to work on the site.

  # Arguments

  - `pkgs`: nixpkgs. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs.
  - `root`: the project's folder.
  - `settings`: the path of your read-the-docs.nix, or what it would hold.
  - `project`: the result of haskell-project.nix. Only the combined Haddock needs it.

  # Result

  - `outputs.packages.read-the-docs-site`: the site's HTML, unless `siteDir` is null.
  - `outputs.packages.combined-haddock`: if `haddock.enable` is set.
  - `toolchain`: the Python that has Sphinx and the extensions.
  - `shell`: Sphinx's programs and the scripts `build-docs` and `serve-docs`, for shell.nix.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  project ? null,
}:
let
  read = import ./lib/settings.nix {
    name = "read-the-docs";
    options = ./options/read-the-docs.nix;
    inherit root settings;
    arguments = {
      inherit
        inputs
        lib
        pkgs
        system
        ;
    }
    // lib.optionalAttrs (builtins.isAttrs project) {
      inherit project;
      inherit (project) compiler;
    };
  };
  chosen = read.settings;
  fail = problem: throw "${read.file}: ${problem}";

  hasSite = chosen.enable && chosen.siteDir != null;
  hasHaddock = chosen.enable && chosen.haddock.enable;

  sphinx = import ./read-the-docs/sphinx.nix {
    inherit
      pkgs
      lib
      chosen
      fail
      ;
  };

  haddock =
    if project == null then
      fail "`haddock.enable` needs a Haskell project. Add one with `iog-flake add haskell-project`"
    else
      project.haddock { inherit (chosen.haddock) packages prologue; };

  # The site's path from the top of the project; null when it comes from elsewhere.
  folder =
    let
      top = "${toString root}/";
      site = "${toString chosen.siteDir}/";
    in
    if lib.hasPrefix top site then
      builtins.unsafeDiscardStringContext (lib.removeSuffix "/" "./${lib.removePrefix top site}")
    else
      null;

  # The whole project is the source, since pages may include files from outside their folder.
  source = builtins.path {
    path = root;
    name = "source";
  };

  site =
    lib.throwIf (folder != null && !builtins.pathExists (root + "/${folder}/conf.py"))
      "${read.file}: Nix sees no conf.py in ${folder}. Correct `siteDir`, or run `git add` on the file"
      pkgs.runCommand
      "read-the-docs-site"
      {
        nativeBuildInputs = [ sphinx.toolchain ] ++ sphinx.programs;
        meta.description = "The documentation site";
      }
      ''
        cp -R ${if folder == null then chosen.siteDir else source}/. source
        chmod -R u+w source
        cd source/${lib.escapeShellArg (lib.defaultTo "." folder)}

        export HOME=$TMPDIR
        ${lib.optionalString hasHaddock "export SPHINX_HADDOCK_DIR=${haddock}/share/doc"}
        sphinx-build -b html -d "$TMPDIR/doctrees" ${lib.escapeShellArgs chosen.sphinxArgs} . $out
        ${lib.optionalString hasHaddock ''
          mkdir -p $out/haddock
          cp -RL ${haddock}/share/doc/. $out/haddock
        ''}
      '';
in
{
  inherit (read) file settings;
  inherit (sphinx) toolchain;

  outputs.packages =
    lib.optionalAttrs hasSite { read-the-docs-site = site; }
    // lib.optionalAttrs hasHaddock { combined-haddock = haddock; };

  shell = lib.optionalAttrs (hasSite && folder != null) (
    import ./read-the-docs/shell.nix {
      inherit
        pkgs
        lib
        sphinx
        folder
        ;
      inherit (chosen) sphinxArgs;
    }
  );
}
