# Every file in lib/ is `lib: { ... }`. What lib/strings.nix defines is both `lib.x` and `lib.strings.x`.
# Use only names that the real library has: the upstream tier compares them.
let
  onlyInSection = [
    "escapeNixIdentifier"
    "escapeNixString"
    "sanitizeDerivationName"
  ];

  add =
    known: file:
    let
      part = import (./lib + "/${file}") lib;
    in
    known // { ${builtins.head (builtins.match "(.*)\\.nix" file)} = part; } // removeAttrs part onlyInSection;

  lib = builtins.foldl' add { } (builtins.attrNames (builtins.readDir ./lib));
in
lib
