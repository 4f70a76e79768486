# The flake as a whole. `iog-flake explain config` lists the options.
{
  description = "A project of format 1";
  systems = [
    "x86_64-linux"
    "aarch64-linux"
  ];
}
