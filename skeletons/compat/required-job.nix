# A function to the job that passes when all the other jobs of this system do.
{
  inputs,
  pkgs,
  lib,
  system,
}:
_:
pkgs.releaseTools.aggregate {
  name = "required";
  meta.description = "All jobs that have to pass";
  constituents = lib.collect lib.isDerivation (removeAttrs inputs.self.hydraJobs.${system} [ "required" ]);
}
