# The haskell.nix of 2023 makes its own outputs for each system with this. No test reads those.
{ outputs = _: { lib.eachSystem = _: _: { }; }; }
