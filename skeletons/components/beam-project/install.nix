/**
  Bash that installs a compiled project, for each kind of package. `tool` is an entry of ./tools.nix.
*/
{
  pkgs,
  lib,
  name,
  erlang,
  tool,
}:
let
  path = lib.makeBinPath [
    erlang
    pkgs.coreutils
    pkgs.gawk
    pkgs.gnugrep
    pkgs.gnused
  ];

  # A release expects to write beside itself, and the store is read-only. systemd sets STATE_DIRECTORY.
  startRelease = pkgs.writeShellScript "start-${name}" ''
    set -e
    export PATH=${path}:$PATH
    state=''${STATE_DIRECTORY:-''${XDG_STATE_HOME:-$HOME/.local/state}/${name}}
    mkdir -p "$state"
    if [[ -z ''${RELEASE_COOKIE-} ]]; then
      [[ -s $state/cookie ]] || (umask 077 && od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$state/cookie")
      RELEASE_COOKIE=$(<"$state/cookie")
    fi
    export RELEASE_COOKIE RELEASE_TMP=''${RELEASE_TMP:-$state}
    export RELX_OUT_FILE_PATH=''${RELX_OUT_FILE_PATH:-$state} RUNNER_LOG_DIR=''${RUNNER_LOG_DIR:-$state/log}
    exec "$@"
  '';

  launcher = ''
    launcher() {
      mkdir -p "$out/bin"
      printf '#!%s\nexec %s "$@"\n' ${pkgs.runtimeShell} "$2" >"$out/bin/$1"
      chmod +x "$out/bin/$1"
    }
  '';
in
{
  # With its dependencies, where ERL_LIBS will find them.
  library = ''
    for application in ${tool.applications}; do
      for resource in "$application"/ebin/*.app; do
        target=$out/lib/erlang/lib/$(basename "$resource" .app)
        [[ ! -e $target ]] || continue
        mkdir -p "$target"
        for part in "$application"/{ebin,include,priv}; do
          if [[ -d $part ]]; then cp -RL "$part" "$target"; fi
        done
      done
    done
  '';

  # The project's own settings say what the file is called, so it is found by its change time.
  # Erlang cuts a file's modification time to the second when it makes the file executable.
  escript = ''
    ${launcher}
    touch "$TMPDIR/before"
    ${tool.escript}
    script=$(find . -type f -cnewer "$TMPDIR/before" -perm -u+x -exec grep -lam1 '^#!.*escript' {} + | sort | sed -n 1p)
    if [[ -z $script ]]; then
      echo "The build wrote no escript. It must be an executable file whose #! line names escript." >&2
      exit 1
    fi
    install -Dm644 "$script" "$out/libexec/${name}"
    launcher ${name} "${erlang}/bin/escript $out/libexec/${name}"
  '';

  release = ''
    ${launcher}
    release=$out/libexec/${name}
    mkdir -p "$out/libexec"
    ${tool.release}
    main=$(basename "$(find "$release"/releases -mindepth 2 -name '*.rel' | sort | sed -n 1p)" .rel)
    # Given no vm.args, relx makes the release's name its cookie. With none, Erlang makes a random one.
    for arguments in "$release"/releases/*/vm.args; do
      sed -i "/^-setcookie $main\$/d" "$arguments"
    done
    for program in "$release"/bin/*; do
      case ''${program##*/} in
        "$main"-[0-9]* | nodetool | *.*) ;;
        *) launcher "''${program##*/}" "${startRelease} $program" ;;
      esac
    done
    launcher ${name} "${startRelease} $release/bin/$main"
  '';
}
