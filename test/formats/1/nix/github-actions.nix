# The workflow that builds every job. `iog-flake explain github-actions` lists the options.
{ }
