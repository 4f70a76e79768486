# shellcheck shell=bash disable=SC2154
# The builder of `fromDebian`.
set -eu
PATH=/usr/bin:/bin
mkdir -p "$out/bin"
for program in $programs; do
  [[ $program == /* ]] || program=/usr/bin/$program
  if [[ ! -x $program ]]; then
    echo "$program is missing: run scripts/setup.sh" >&2
    exit 1
  fi
  target=$out/bin/${program##*/}
  if [[ -n $seesDebian ]]; then
    # shellcheck disable=SC2016
    printf '#!/bin/bash\nPATH=$PATH:/usr/bin exec %q "$@"\n' "$program" >"$target"
    chmod +x "$target"
  else
    ln -sf "$program" "$target"
  fi
done
