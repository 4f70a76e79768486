# What runs before each commit. `iog-flake explain pre-commit` lists the options.
{
  hooks = {
    fourmolu.enable = true;
    hlint.enable = true;
    nixfmt.enable = true;
  };
}
