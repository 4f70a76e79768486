# shellcheck shell=bash disable=SC2154
# nixpkgs' installShellFiles, for one file at a time.

installManPage() {
  local name=${1##*/} plain
  [[ $# == 1 ]] || return 1
  [[ $1 != /nix/store/"$name" ]] || name=${name:33}
  plain=${name%.gz}
  [[ $plain == *.?* ]] || { echo "installManPage: path missing manpage section suffix: $1" >&2 && return 1; }
  install -D -m 644 -T -- "$1" "$out/share/man/man${plain##*.}/$name"
}

installShellCompletion() {
  local target
  [[ $# == 4 && $1 == --cmd && -s $4 ]] || { echo "installShellCompletion: refused: $*" >&2 && return 1; }
  case $3 in
    --bash) target=bash-completion/completions/$2.bash ;;
    --fish) target=fish/vendor_completions.d/$2.fish ;;
    --zsh) target=zsh/site-functions/_$2 ;;
    --nushell) target=nushell/vendor/autoload/$2.nu ;;
    *) return 2 ;;
  esac
  install -D -m 644 -T "$4" "$out/share/$target"
}
