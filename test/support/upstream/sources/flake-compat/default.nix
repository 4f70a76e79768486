# haskell.nix loads each GHC source through flake-compat, from a folder named after it.
{ src, ... }:
{
  defaultNix.${baseNameOf src} = {
    outPath = ../empty;
    lastModifiedDate = "20260101000000";
    rev = "0000000000000000000000000000000000000000";
  };
}
