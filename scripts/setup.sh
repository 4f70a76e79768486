#!/usr/bin/env bash
# Prepares Debian 12 or 13 for `npm test`. It installs only what is missing, so it is cheap to run again.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() {
  echo "setup: $1" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  else
    command -v sudo >/dev/null || fail "'$*' needs root; install sudo, or run this script as root"
    sudo "$@"
  fi
}

is_installed() {
  [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

# Debian starts a server when it installs one, unless policy-rc.d answers 101. The tests start their own.
install_packages() (
  policy=/usr/sbin/policy-rc.d
  if [[ ! -e $policy ]]; then
    trap 'as_root rm -f "$policy"' EXIT
    printf '#!/bin/sh\nexit 101\n' | as_root tee "$policy" >/dev/null
    as_root chmod +x "$policy"
  fi
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "$@"
)

# A fresh container has no package lists, and install-nix.sh learns the mirror from them.
lists_updated=
update_lists() {
  [[ -n $lists_updated ]] || as_root apt-get update -qq
  lists_updated=yes
}

ensure_packages() {
  local package missing=()
  while read -r package; do
    is_installed "$package" || missing+=("$package")
  done < <(grep -Ev '^(#|$)' scripts/setup-packages.txt)
  if ((${#missing[@]} > 0)); then
    update_lists
    install_packages "${missing[@]}"
  fi
}

is_recent_node() {
  dpkg --compare-versions "$1" ge 20.12
}

ensure_node() {
  local advice="install Node 20.12 or later with npm, and run this script again" offered
  if ! command -v node >/dev/null; then
    update_lists
    offered=$(apt-cache show --no-all-versions nodejs | sed -n 's/^Version: //p')
    is_recent_node "$offered" || fail "Node is missing and apt offers only $offered; $advice"
    install_packages nodejs
  fi
  is_recent_node "$(node --print process.versions.node)" || fail "Node $(node --version) is too old; $advice"
  if ! command -v npm >/dev/null; then
    update_lists
    install_packages npm
  fi
}

ensure_nix() {
  [[ -n $(apt-get indextargets 'Label: Debian') ]] || update_lists
  scripts/install-nix.sh >/dev/null
  # With no daemon, the store belongs to the user who runs the tests.
  [[ -e /nix ]] || as_root install -d -o "$(id -u)" -g "$(id -g)" /nix
}

command -v apt-get >/dev/null || fail "this script needs Debian; docs/testing.md lists what to install elsewhere"
ensure_node
ensure_packages
ensure_nix
npm ci
