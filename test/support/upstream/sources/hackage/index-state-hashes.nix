# Its name before 2025.
import ./index-state.nix
