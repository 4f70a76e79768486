# A function from the packages that a release has by default to scriv, and the scripts that prepare a release with it.
{ pkgs, lib }:
usualPackages:
let
  python = pkgs.python3Packages;

  scriv = python.buildPythonApplication rec {
    pname = "scriv";
    version = "0.17.0";
    format = "setuptools";
    src = pkgs.fetchPypi {
      inherit pname version;
      sha256 = "sha256-jyOIPvg9/FDwn3au8I/zBz8nUsclXbFdJM2L/swyN5w=";
    };
    propagatedBuildInputs = [
      python.attrs
      python.click
      python.click-log
      python.jinja2
      python.requests
    ];
    doCheck = false;
  };

  script =
    name: least: usage: text:
    pkgs.writeShellScriptBin name ''
      set -euo pipefail
      if [ $# -lt ${toString least} ]; then
        echo "usage: ${name} ${usage}" >&2
        exit 1
      fi
      ${text}
    '';
in
pkgs.symlinkJoin {
  name = "changelog-scripts";
  paths = [
    scriv

    (script "assemble-changelog" 2 "PACKAGE VERSION" ''
      cd "$1"
      scriv collect --version "$2"
    '')

    # Each dependency on the package, in a list with leading commas, gets the new major version as its bound.
    (script "update-version" 2 "PACKAGE VERSION" ''
      sed -i -E "s/^(version:\s*).*/\1$2/" "$1/$1.cabal"
      major=$(cut -d. -f1,2 <<<"$2")
      git ls-files -z ':/*.cabal' |
        xargs -0 sed -i -E "s/(, $1(:[^ ]+)?)( +|$)([<>=^].*)?$/\1 ^>=$major/"
    '')

    (script "prepare-release" 1 "VERSION [PACKAGE...]" ''
      version=$1
      shift
      [ $# -gt 0 ] || set -- ${lib.escapeShellArgs usualPackages}
      for package in "$@"; do update-version "$package" "$version"; done
      for package in "$@"; do assemble-changelog "$package" "$version"; done
    '')
  ];
}
