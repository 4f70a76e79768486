/**
  What the site adds to the shell. `folder` is the site's path from the top of the project.
*/
{
  pkgs,
  lib,
  sphinx,
  sphinxArgs,
  folder,
}:
let
  # Only Sphinx's own programs, so that its Python does not hide the shell's.
  sphinxPrograms = pkgs.runCommand "sphinx-programs" { } ''
    mkdir -p $out/bin
    ln -s ${sphinx.toolchain}/bin/sphinx-* $out/bin
  '';

  build = arguments: ''
    site=${lib.escapeShellArg folder}
    until [ -e flake.nix ] && [ -e "$site/conf.py" ]; do
      if [ "$PWD" = / ]; then
        echo "Cannot find $site/conf.py. Run this inside the project." >&2
        exit 1
      fi
      cd ..
    done
    cd "$site" || exit
    PATH=${lib.makeBinPath ([ sphinx.toolchain ] ++ sphinx.programs)}:$PATH \
      sphinx-build -b html -d _build/doctrees \
      ${lib.escapeShellArgs sphinxArgs} ${arguments} . _build/html || exit
  '';
in
{
  packages = [ sphinxPrograms ];

  scripts.build-docs = {
    group = "documentation";
    description = "Build the site into ${lib.removePrefix "./" folder}/_build/html";
    exec = build ''"$@"'';
  };

  scripts.serve-docs = {
    group = "documentation";
    description = "Build the site and serve it to this computer, on port 8002 or the one given";
    exec = ''
      port=''${1:-8002}
      if [[ ! $port =~ ^[0-9]{1,5}$ ]] || ((10#$port > 65535)); then
        echo "Usage: serve-docs [PORT]" >&2
        exit 2
      fi
      ${build ""}
      exec ${pkgs.python3}/bin/python3 ${./serve.py} "$port" _build/html
    '';
  };
}
