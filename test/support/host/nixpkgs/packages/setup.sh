# shellcheck shell=bash disable=SC2154,SC1090,SC1091
# What `source $stdenv/setup` gives a builder and `nix develop`: inputs on the PATH, hooks and phases.
set -euo pipefail
shopt -s nullglob

# A hook is a function or a variable, followed by the entries of the array `<name>Hooks`.
runHook() {
  local hook registered="${1%Hook}Hooks[@]"
  if declare -F "$1" >/dev/null; then "$1"; else eval "${!1:-}"; fi
  for hook in "${!registered}"; do eval "$hook"; done
}

addToSearchPath() {
  if [[ -d $2 ]]; then export "$1=${!1:+${!1}:}$2"; fi
}

substituteInPlace() {
  local file=$1 text
  text=$(cat "$file")
  shift
  while (($#)); do
    [[ $1 != --replace-fail || $text == *"$2"* ]] || { echo "pattern $2 doesn't match anything in $file" >&2 && return 1; }
    text=${text//"$2"/"$3"}
    shift 3
  done
  printf '%s\n' "$text" >"$file"
}

patchShebangs() {
  local file program
  while IFS= read -r file; do
    program=$(sed -n '1s|^#! */usr/bin/env \([^ ]*\)$|\1|p' "$file")
    if [[ -n $program ]] && program=$(type -P "$program"); then sed -i "1c#!$program" "$file"; fi
  done < <(find "$@" -type f -perm -u+x)
}

_inputs=()
_addInput() {
  local input list
  [[ " ${_inputs[*]} " != *" $1 "* ]] || return 0
  [[ -e $1 ]] || { echo "build input $1 does not exist" >&2 && exit 1; }
  _inputs+=("$1")
  for list in "$1"/nix-support/propagated-*; do
    for input in $(<"$list"); do _addInput "$input"; done
  done
}

for _input in ${nativeBuildInputs:-} ${propagatedNativeBuildInputs:-} ${buildInputs:-} ${propagatedBuildInputs:-}; do
  _addInput "$_input"
done
_inputPath=
for _input in "${_inputs[@]}"; do addToSearchPath _inputPath "$_input/bin"; done
export PATH=${_inputPath:+$_inputPath:}$PATH
for _input in "${_inputs[@]}"; do
  if [[ -f $_input ]]; then source "$_input"; fi
  if [[ -f $_input/nix-support/setup-hook ]]; then source "$_input/nix-support/setup-hook"; fi
done
unset _input _inputPath

unpackPhase() {
  runHook preUnpack
  [[ -n ${src:-} ]] || { echo "variable \$src or \$srcs should point to the source" >&2 && exit 1; }
  cp -r "$src" source
  chmod -R u+w source
  : "${sourceRoot:=source}"
  runHook postUnpack
}

patchPhase() {
  local file
  runHook prePatch
  for file in ${patches:-}; do patch -p1 <"$file"; done
  runHook postPatch
}

configurePhase() {
  runHook preConfigure
  if [[ -x configure ]]; then ./configure --prefix="$out"; fi
  runHook postConfigure
}

# shellcheck disable=SC2086 # makeFlags is a list of words.
_make() { if [[ -e Makefile ]]; then make ${makeFlags:-} "$@"; fi; }
buildPhase() { runHook preBuild; _make; runHook postBuild; }
checkPhase() { runHook preCheck; _make check; runHook postCheck; }
installPhase() { runHook preInstall; _make install; runHook postInstall; }
installCheckPhase() { runHook preInstallCheck; runHook postInstallCheck; }

fixupPhase() {
  runHook preFixup
  if [[ -n ${propagatedBuildInputs:-}${propagatedNativeBuildInputs:-} ]]; then
    mkdir -p "$out/nix-support"
    echo "${propagatedBuildInputs:-} ${propagatedNativeBuildInputs:-}" >"$out/nix-support/propagated-build-inputs"
  fi
  if [[ -n ${setupHook:-} ]]; then install -Dm644 "$setupHook" "$out/nix-support/setup-hook"; fi
  runHook postFixup
}

_isWanted() {
  local word=${1%Phase}
  local dont=dont${word^} do=do${word^}
  case $word in
    check | installCheck) [[ -n ${!do:-} ]] ;;
    *) [[ -z ${!dont:-} ]] ;;
  esac
}

genericBuild() {
  local phase
  if [[ -n ${buildCommandPath:-} ]]; then source "$buildCommandPath"; return; fi
  if [[ -n ${buildCommand:-} ]]; then eval "$buildCommand"; return; fi
  for phase in ${phases:-unpackPhase patchPhase configurePhase buildPhase checkPhase installPhase fixupPhase installCheckPhase}; do
    _isWanted "$phase" || continue
    eval "${!phase:-$phase}"
    if [[ $phase == unpackPhase ]]; then cd "${sourceRoot:-.}"; fi
  done
}

set +u
