- id: iog-flake-check
  name: iog-flake check
  description: Checks nix/, flake.lock and the Cabal files for mistakes that would break the Nix build.
  entry: iog-flake check
  language: node
  pass_filenames: false
  # Adding or deleting any file can matter, since Nix sees only what git tracks.
  always_run: true
