{ pkgs }:
{
  packages = [ pkgs.jq ];
  tools.cabal = "latest";
  env.WHO = "Ada";
  scripts.greet.exec = "echo Hello $WHO";
  shells.ci.packages = [ "git" ];
}
