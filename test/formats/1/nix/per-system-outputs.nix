{ pkgs }:
{
  packages.notes = pkgs.writeText "notes" "Hello";
}
