# Debian's one Erlang, Elixir and rebar3. Debian has no Hex, so Mix can use only git and path dependencies here.
final: prev:
let
  tool =
    pname: programs:
    final.standIn.fromDebian {
      inherit pname programs;
      seesDebian = true;
    };
in
{
  beamPackages = {
    erlang = tool "erlang" [ "erl" "erlc" "escript" "epmd" ];
    elixir = tool "elixir" [ "elixir" "elixirc" "iex" "mix" ];
    # The escript itself, as in nixpkgs.
    rebar3 = final.standIn.fromDebian { pname = "rebar3"; };
    hex = final.emptyDirectory;
  };
  beam.packages = { };
  cacert = final.emptyDirectory;
  p7zip = final.emptyDirectory;

  # Only `file:` addresses, so that no test can download anything.
  fetchurl =
    { url, sha256 }:
    final.runCommand (baseNameOf url) {
      outputHashAlgo = "sha256";
      outputHash = sha256;
    } "${final.curl}/bin/curl -sS --proto =file -o $out ${prev.lib.escapeShellArg url}";
}
