final: prev:
let
  inherit (prev) lib;

  /**
    A package whose bin/ holds the named programs of Debian. It fails to build when one is missing.

    - `programs`: names in /usr/bin, or absolute paths, which may be patterns.
    - `seesDebian`: the programs call others by name (GHC calls gcc), so /usr/bin ends their own PATH.
  */
  fromDebian =
    {
      pname,
      version ? "0",
      programs ? [ pname ],
      seesDebian ? false,
      passthru ? { },
    }:
    derivation {
      name = "${pname}-${version}";
      inherit (final.standIn.buildPlatform) system;
      inherit programs seesDebian;
      builder = "/bin/bash";
      args = [ ./link-programs.sh ];
    }
    // {
      inherit pname version passthru;
      meta.mainProgram = baseNameOf (lib.head programs);
    }
    // passthru;

  words = text: lib.filter (word: lib.isString word && word != "") (builtins.split "[ \n]+" text);

  everyday = {
    bash = "bash sh";
    bashInteractive = "bash sh";
    coreutils = ''
      env base64 basename cat chmod chown cksum comm cp cut date dd dirname du echo expr false fold head id
      install ln ls md5sum mkdir mkfifo mktemp mv nl nohup nproc od paste printenv printf pwd readlink realpath
      rm rmdir seq sha1sum sha256sum sleep sort stat stty tac tail tee test timeout touch tr true truncate tty
      uname uniq wc whoami yes
    '';
    curl = "curl";
    diffutils = "diff cmp";
    direnv = "direnv";
    findutils = "find xargs";
    fish = "fish";
    gawk = "awk";
    git = "git";
    gitMinimal = "git";
    gnugrep = "grep";
    gnumake = "make";
    gnupatch = "patch";
    gnused = "sed";
    gnutar = "tar";
    gzip = "gzip gunzip zcat";
    jq = "jq";
    ncurses = "tput clear";
    perl = "perl";
    procps = "ps pgrep";
    shellcheck = "shellcheck";
    tmux = "tmux";
    util-linux = "flock setsid getopt setpriv";
    which = "which";
    xz = "xz";
    zsh = "zsh";
  };
in
lib.mapAttrs (
  pname: programs:
  fromDebian {
    inherit pname;
    programs = words programs;
  }
) everyday
// {
  standIn = prev.standIn // { inherit fromDebian; };
  gcc = fromDebian {
    pname = "gcc";
    programs = words "gcc cc ld ar as";
    seesDebian = true;
  };
  runtimeShell = "${final.bash}/bin/bash";
}
