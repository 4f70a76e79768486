# shellcheck shell=bash disable=SC2154
# The builder of haddock.nix, which sets `title`, `prologuePath` and `packageDocs` (words of the form name=folder).

site=$out/share/doc
mkdir -p "$site" "$out/nix-support"
links=$PWD/links.sed
searchIndex=$PWD/search.json
touch "$links" "$searchIndex"
interfaces=()

for entry in $packageDocs; do
  package=${entry%%=*}
  # Newer versions of Cabal put the pages of inner libraries and test suites in folders below the main library's.
  interface=$(find -L "${entry#*=}" -name "$package.haddock" -print -quit)
  # A library that only re-exports modules has no pages.
  [ -n "$interface" ] || continue
  html=$(dirname "$interface")
  cp -RL --no-preserve=mode "$html" "$site/$package"
  interfaces+=("--read-interface=$package,$interface")

  # Haddock links to another package by its place in the Nix store. UP becomes the way to the top of the site.
  printf 's|"\\(file://\\)\\?%s/*|"@UP@%s/|g\n' "${html//./\\.}" "$package" >> "$links"
  if [ -f "$html/doc-index.json" ]; then
    jq --arg package "$package" '.[] | .link = $package + "/" + .link' "$html/doc-index.json" >> "$searchIndex"
  fi
done

# Any other package is on Hackage. GHC's own lie in libraries/name-version, some with a suffix after that.
# The rest lie in share/doc/name/html, with or without the version.
cat >> "$links" << 'SED'
s#"\(file://\|\${pkgroot}\)\?/[^"]*/libraries/\([A-Za-z0-9-]*-[0-9][0-9]*\.[0-9.]*\)\(-[0-9a-z]*\)\?/#"https://hackage.haskell.org/package/\2/docs/#g
s#"\(file://\)\?/[^"]*/share/doc/\([^"/]*\)/html//*#"https://hackage.haskell.org/package/\2/docs/#g
SED

find "$site" -mindepth 2 -maxdepth 2 -name '*.html' -exec sed -i -f "$links" -e 's|"@UP@|"../|g' {} +
find "$site" -mindepth 3 -name '*.html' -exec sed -i -f "$links" -e 's|"@UP@|"../../|g' {} +

introduction=()
[ ! -s "$prologuePath" ] || introduction=("--prologue=$prologuePath")
haddock --odir="$site" --title="$title" --gen-contents --gen-index --quickjump "${introduction[@]}" "${interfaces[@]}"
jq --slurp --compact-output . "$searchIndex" > "$site/doc-index.json"

echo "doc haddock $site index.html" > "$out/nix-support/hydra-build-products"
