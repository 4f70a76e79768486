#!/usr/bin/env bash
# Gets a Nix that can evaluate nixpkgs (2.18 or later) and prints the folder that holds its commands.
# Debian 12 ships Nix 2.8, so Debian 13's package is unpacked into a cache folder. The system is not changed.
set -euo pipefail

suite=trixie
keyring=/usr/share/keyrings/debian-archive-keyring.gpg
cache=${XDG_CACHE_HOME:-$HOME/.cache}/iog-flake
target=$cache/nix

fail() {
  echo "install-nix: $1" >&2
  exit 1
}

is_new_enough() {
  local version
  version=$("$1" --version 2>/dev/null) || return 1
  printf '%s\n' 2.18 "${version##* }" | sort --version-sort --check=quiet
}

debian_mirror() {
  # shellcheck disable=SC2016 # apt expands the field name.
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Component: main' | sed -n 1p
}

# apt gets its own lists and an empty status file, so that it takes every dependency, the C library included.
download_packages() {
  local apt=$1 mirror
  mirror=$(debian_mirror)
  [[ -n $mirror ]] || fail "apt knows no Debian mirror; run 'apt-get update', or install Nix 2.18 or later"
  mkdir -p "$apt"/{lists/partial,archives/partial,empty}
  touch "$apt/status"
  echo "deb [signed-by=$keyring] $mirror $suite main" >"$apt/sources.list"
  local options=(
    -qq
    -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/empty"
    -o "Dir::State::Lists=$apt/lists" -o "Dir::State::status=$apt/status"
    -o "Dir::Cache=$apt" -o "Dir::Cache::Archives=$apt/archives"
    -o "APT::Sandbox::User=$(id -un)"
  )
  apt-get "${options[@]}" --error-on=any update
  apt-get "${options[@]}" install --download-only --no-install-recommends --yes nix-bin
}

# One program serves every command and tells them apart by argv[0].
write_commands() {
  local folder=$1 loader command
  loader=$(cd "$folder" && find root/usr/lib -mindepth 2 -maxdepth 2 -name 'ld-linux*.so.*' -print -quit)
  [[ -n $loader ]] || fail "the unpacked packages hold no dynamic loader"
  mkdir "$folder/bin"
  for command in nix nix-build nix-instantiate nix-shell nix-store; do
    printf '#!/bin/bash\nexec %q --library-path %q --argv0 %q %q "$@"\n' \
      "$target/$loader" "$target/${loader%/*}:$target/root/usr/lib" "$command" "$target/root/usr/bin/nix" \
      >"$folder/bin/$command"
    chmod +x "$folder/bin/$command"
  done
}

if on_path=$(command -v nix) && is_new_enough "$on_path"; then
  dirname "$on_path"
  exit
fi

if ! is_new_enough "$target/bin/nix"; then
  command -v apt-get >/dev/null || fail "this is not Debian; install Nix 2.18 or later and put it on the PATH"
  echo "install-nix: unpacking Nix from Debian 13 into $target" >&2
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/download.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  download_packages "$work/apt" >&2
  mkdir -p "$work/nix/root"
  for package in "$work"/apt/archives/*.deb; do
    dpkg-deb -x "$package" "$work/nix/root"
  done
  write_commands "$work/nix"
  rm -rf "$target"
  mv "$work/nix" "$target"
  is_new_enough "$target/bin/nix" || fail "the unpacked Nix does not start; try '$target/bin/nix --version'"
fi
echo "$target/bin"
