# An overlay with `libsodium-vrf`, the fork of libsodium that Cardano needs. A later iohk-nix brings its own.
_: final: _: {
  libsodium-vrf = final.stdenv.mkDerivation {
    pname = "libsodium";
    version = "1.0.18";
    src = final.fetchFromGitHub {
      owner = "input-output-hk";
      repo = "libsodium";
      rev = "11bb20dba02b013bf1d83e3c16c51eab2ff07efc";
      sha256 = "1h9fcwra610vmh0inkdkqs3bfs83xl5dk146dqx440wwh9pn4n4w";
    };
    outputs = [
      "out"
      "dev"
    ];
    nativeBuildInputs = [ final.buildPackages.autoreconfHook ];
    configureFlags = [ "--enable-static" ];
  };
}
