/**
  Layered container images, each around one executable. There are none on macOS.

  # Arguments

  - `pkgs`: nixpkgs. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs.
  - `root`: the project's folder.
  - `settings`: the path of your containers.nix, or what it would hold.
  - `project`: the result of haskell-project.nix, if there is one.

  # Result

  - `images.<name>`: an archive for `docker load`. Its `stream` is a script that prints the archive instead.
  - `outputs`: the same, as `packages.<name>-image`.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  project ? null,
}:
let
  read = import ./lib/settings.nix {
    name = "containers";
    options = ./options/containers.nix;
    inherit root settings;
    arguments = {
      inherit
        inputs
        lib
        pkgs
        system
        ;
    }
    // lib.optionalAttrs (project != null) {
      inherit project;
      inherit (project) compiler;
    };
  };

  # A package, or the path of a program.
  executableOf =
    name: image:
    let
      wanted = lib.defaultTo name image.executable;
      fail = problem: throw "${read.file}: the image `${name}` runs `${wanted}`, ${problem}";
    in
    if !lib.isString wanted || lib.hasPrefix "/" wanted then
      wanted
    else if project != null then
      project.executables.${wanted}
        or (fail "but the project's executables are: ${toString (lib.attrNames project.executables)}")
    else if image.executable == null then
      fail "but there is no Haskell project. Set `executable` to a package."
    else
      lib.attrByPath (lib.splitString "." wanted) (fail "which nixpkgs does not have") pkgs;

  labelsOf =
    image: executable:
    let
      licenses = lib.toList (executable.meta.license or [ ]);
      # nixpkgs does not say whether several licences are a choice or all apply.
      license = if lib.length licenses == 1 then (lib.head licenses).spdxId or null else null;
      standard = {
        "org.opencontainers.image.description" = image.description;
        "org.opencontainers.image.source" = image.sourceUrl;
        "org.opencontainers.image.licenses" = license;
      };
    in
    lib.filterAttrs (_: value: value != null) standard // image.labels;

  # In any other locale, a Haskell program fails when it prints more than ASCII.
  usualEnv = {
    LANG = "C.UTF-8";
    PATH = "/bin";
    SSL_CERT_FILE = "/etc/ssl/certs/ca-bundle.crt";
  };

  assignment = variable: value: "${variable}=${toString value}";
  portName = port: if lib.isInt port then "${toString port}/tcp" else port;

  build =
    name: image:
    let
      executable = executableOf name image;
      isPackage = lib.isDerivation executable;
      programs = pkgs.buildEnv {
        name = "${name}-programs";
        paths = lib.optional isPackage executable ++ image.packages;
        pathsToLink = [ "/bin" ];
      };

      arguments = {
        name = lib.defaultTo (lib.toLower name) image.name;
        inherit (image) tag;
        # Certificates, users, and the names of protocols: what network libraries look for in /etc.
        contents = [
          programs
          pkgs.dockerTools.caCertificates
          pkgs.dockerTools.fakeNss
          pkgs.iana-etc
        ];
        extraCommands = "mkdir -p tmp && chmod 1777 tmp";
        config = {
          Entrypoint = [ (if isPackage then lib.getExe executable else "${executable}") ];
          Cmd = image.args;
          Env = lib.mapAttrsToList assignment (usualEnv // image.env);
          ExposedPorts = lib.genAttrs (map portName image.ports) (_: { });
          Labels = labelsOf image executable;
        }
        // lib.optionalAttrs (image.user != null) { User = image.user; };
      };
    in
    pkgs.dockerTools.buildLayeredImage (lib.recursiveUpdate arguments image.extraArgs);

  images = lib.optionalAttrs (read.settings.enable && lib.hasSuffix "-linux" system) (
    lib.mapAttrs build read.settings.images
  );
in
{
  inherit (read) file settings;
  inherit images;
  outputs.packages = lib.mapAttrs' (name: lib.nameValuePair "${name}-image") images;
}
