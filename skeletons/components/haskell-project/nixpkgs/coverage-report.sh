# shellcheck shell=bash disable=SC2154
# The builder of a report in reports.nix, which sets `title`, `tests`, `libraries` (words of the form
# library=source) and `parts` (other reports to include). The folders are those of haskell.nix's reports.

report=$out/share/hpc/vanilla
html=$report/html
tix=$report/tix/$title/$title.tix
mkdir -p "$report/mix" "$html/$title" "$(dirname "$tix")" "$out/nix-support"

# A .mix file describes one module. Cabal keeps them in a folder named after the library's id.
modules=()
for entry in $libraries; do
  library=${entry%%=*}
  source=${entry#*=}
  while IFS= read -r id; do
    while IFS= read -r mix; do
      # A generated module, such as Paths_hello, has no source to show.
      [ -f "$source/$(sed -n '1s/^Mix "\([^"]*\)".*/\1/p' "$mix")" ] || continue
      # Two packages can both have a src/Lib.hs, so each path is made absolute.
      mkdir -p "$report/mix/$id"
      sed "1s|^Mix \"|&$source/|" "$mix" > "$report/mix/$id/${mix##*/}"
      modules+=("--include=$id:$(basename "$mix" .mix)")
    done < <(find "$library" -path "*/$id/*.mix")
  done < <(find "$library" -path '*/package.conf.d/*.conf' -exec basename {} .conf \;)
done

counts=()
for run in $tests; do
  mapfile -t -O ${#counts[@]} counts < <(find "$run" -name '*.tix')
done

if [ ${#counts[@]} -gt 0 ] && [ ${#modules[@]} -gt 0 ]; then
  hpc sum --union --output="$tix" "${modules[@]}" "${counts[@]}"
else
  echo 'Tix []' > "$tix"
fi
hpc markup --hpcdir="$report/mix" --destdir="$html/$title" "$tix"

links="<li><a href=\"$title/hpc_index.html\">$title</a></li>"
for part in $parts; do
  for folder in "$part"/share/hpc/vanilla/html/*/; do
    name=$(basename "$folder")
    [ -e "$html/$name" ] || cp -R "$folder" "$html/$name"
    links+="<li><a href=\"$name/hpc_index.html\">$name</a></li>"
  done
done
echo "<!DOCTYPE html><title>Coverage</title><h1>Coverage</h1><ul>$links</ul>" > "$html/index.html"

echo "report coverage $html index.html" > "$out/nix-support/hydra-build-products"
