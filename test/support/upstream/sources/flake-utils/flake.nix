# For flakes made from iogx's last template, and for the haskell.nix of 2023.
{
  outputs = _: {
    lib = rec {
      defaultSystems = [ "aarch64-darwin" "aarch64-linux" "x86_64-darwin" "x86_64-linux" ];
      eachDefaultSystem = eachSystem defaultSystems;
      eachSystem =
        systems: outputsFor:
        builtins.zipAttrsWith (_: builtins.listToAttrs) (
          map (name: builtins.mapAttrs (_: value: { inherit name value; }) (outputsFor name)) systems
        );
    };
  };
}
