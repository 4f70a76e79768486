# The documentation site. `iog-flake explain read-the-docs` lists the options.
{ }
