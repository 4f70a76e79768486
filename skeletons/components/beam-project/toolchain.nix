/**
  The chosen Erlang, and the tools built with it.

  # Result

  `{ erlang; elixir; hex; rebar3; packages; }`. `packages` lists those that the build tool needs.
*/
{
  pkgs,
  lib,
  settings,
  buildTool,
  fail,
}:
let
  set =
    if settings.erlang == null then
      pkgs.beamPackages
    else if builtins.isInt settings.erlang then
      pkgs.beam.packages."erlang_${toString settings.erlang}"
        or (fail "nixpkgs has no Erlang/OTP ${toString settings.erlang}. Choose another `erlang`")
    else
      pkgs.beam.packagesWith settings.erlang;

  elixir =
    if settings.elixir == null then
      set.elixir
    else if builtins.isString settings.elixir then
      set."elixir_${lib.replaceStrings [ "." ] [ "_" ] settings.elixir}"
        or (fail "nixpkgs has no Elixir ${settings.elixir}. Choose another `elixir`")
    else
      settings.elixir;

  hex = if settings.elixir == null then set.hex else set.hex.override { inherit elixir; };
in
{
  inherit (set) erlang rebar3;
  inherit elixir hex;

  packages = [
    set.erlang
  ]
  ++ lib.optionals (buildTool == "mix" || settings.elixir != null) [
    elixir
    hex
  ]
  ++ lib.optional (buildTool != "erlang.mk") set.rebar3
  ++ lib.optionals (buildTool == "erlang.mk") [
    pkgs.gnumake
    pkgs.perl
    pkgs.which
  ];
}
