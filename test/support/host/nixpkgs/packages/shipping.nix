# What executables and images are made with.
final: prev:
let
  etcFile = name: path: final.runCommand name { } "mkdir -p $out/${dirOf path} && echo ${name} > $out/${path}";
in
{
  installShellFiles = final.runCommand "install-shell-files" { } ''
    install -D ${./install-shell-files.sh} $out/nix-support/setup-hook
  '';

  iana-etc = etcFile "iana-etc" "etc/protocols";

  dockerTools = {
    caCertificates = etcFile "ca-certificates" "etc/ssl/certs/ca-bundle.crt";
    fakeNss = etcFile "fake-nss" "etc/passwd";

    # Not an archive: a folder with the image's `root` and its `image.json`.
    buildLayeredImage =
      {
        name,
        tag ? null,
        contents ? [ ],
        config ? { },
        extraCommands ? "",
        maxLayers ? 100,
      }:
      final.runCommand "${baseNameOf name}.tar.gz"
        {
          inherit extraCommands;
          image = builtins.toJSON { inherit name tag config maxLayers; };
          root = final.symlinkJoin { name = "root"; paths = contents; };
        }
        ''
          mkdir $out
          cp -R --no-preserve=mode $root $out/root
          (cd $out/root && eval "$extraCommands")
          printf '%s' "$image" > $out/image.json
        '';
  };
}
