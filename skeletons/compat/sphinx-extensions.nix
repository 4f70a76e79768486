# Sphinx extensions that not every nixpkgs has.
{ pkgs }:
let
  python = pkgs.python3Packages;

  fromPypi =
    pname: version: sha256: dependency:
    python.buildPythonPackage {
      inherit pname version;
      format = "setuptools";
      src = pkgs.fetchPypi { inherit pname version sha256; };
      propagatedBuildInputs = [ dependency ];
      doCheck = false;
    };
in
{
  sphinx-markdown-tables =
    fromPypi "sphinx-markdown-tables" "0.0.17" "a8bT1ADqzP7r0ohEa8CN2DCDNnxYuF1A/mwS1371kvE="
      python.markdown;
  sphinxemoji =
    fromPypi "sphinxemoji" "0.1.6" "1s2w8hn9kfcg371l9msn8vnmdjmhih9pc1mhr9i4l0j54xsrgrwf"
      python.sphinx;
}
