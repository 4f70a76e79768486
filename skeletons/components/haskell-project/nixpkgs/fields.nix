/**
  Reads the layout that .cabal files and cabal.project share.

  # Result

  - `parse`: a text to its entries. Each has a `name` in lower case. A field also has a `value`,
    and a section has an `argument` and `entries`.
  - `decide`: a test of conditions and some entries to those that apply, with no `if` left.
  - `valuesOf`, `valueOf`: a field's name and some entries to all its values, or to the last one or null.
  - `sectionsOf`: the same for sections.
  - `words`: a value to its items. `unquote`: one item without its quotes.
*/
{ lib }:
let
  inherit (builtins) elemAt head match;

  trim = text: toString (match "[[:space:]]*(.*[^[:space:]])[[:space:]]*" text);
  piecesOf = separator: text: lib.filter lib.isString (builtins.split separator text);

  # Braces around a section are dropped: what they hold is indented as well.
  lineOf =
    text:
    let
      parts = match "([ \t]*)([{}][ \t]*(else.*|elif.*)?|(.*))" text;
      body = trim (lib.concatStrings (lib.remove null (lib.drop 2 parts)));
    in
    lib.optional (body != "" && !lib.hasPrefix "--" body) {
      indent = lib.stringLength (head parts);
      inherit body;
    };

  # An entry takes the following lines that are indented further.
  entriesOf =
    lines:
    let
      addStart =
        starts: index:
        if starts == [ ] || (elemAt lines index).indent <= (elemAt lines (lib.last starts)).indent then
          starts ++ [ index ]
        else
          starts;
      starts = lib.foldl' addStart [ ] (lib.range 0 (lib.length lines - 1));
      between =
        start: end: entryOf (elemAt lines start).body (lib.sublist (start + 1) (end - start - 1) lines);
    in
    lib.zipListsWith between starts (lib.drop 1 starts ++ [ (lib.length lines) ]);

  entryOf =
    header: below:
    let
      field = match "([A-Za-z0-9_-]+)[ \t]*:(.*)" header;
      section = match "([A-Za-z0-9_-]*)(.*)" (head (piecesOf "[ \t]--|[{][ \t}]*$" header));
    in
    if field != null then
      {
        name = lib.toLower (head field);
        value = trim (lib.concatStringsSep "\n" ([ (lib.last field) ] ++ map (line: line.body) below));
      }
    else
      {
        name = lib.toLower (head section);
        argument = trim (lib.last section);
        entries = entriesOf below;
      };

  decide =
    holds: entries:
    let
      # `taken` says whether an earlier branch of the same `if` applied.
      add =
        { taken, kept }:
        entry:
        let
          isOpen = entry.name == "if" || !taken;
          applies = isOpen && (entry.name == "else" || holds entry.argument);
        in
        if entry ? entries && match "if|elif|else" entry.name != null then
          {
            taken = applies || !isOpen;
            kept = kept ++ lib.optionals applies (decide holds entry.entries);
          }
        else
          {
            inherit taken;
            kept = kept ++ [ entry ];
          };
    in
    (lib.foldl' add {
      taken = true;
      kept = [ ];
    } entries).kept;

  named = name: lib.filter (entry: entry.name == name);
  valuesOf = name: entries: lib.catAttrs "value" (named name entries);
  unquote = text: lib.removePrefix "\"" (lib.removeSuffix "\"" text);
  byteOrderMark = builtins.fromJSON ''"\ufeff"'';
in
{
  inherit
    byteOrderMark
    decide
    unquote
    valuesOf
    ;

  parse =
    text: entriesOf (lib.concatMap lineOf (piecesOf "[\r\n]" (lib.removePrefix byteOrderMark text)));

  valueOf = name: entries: lib.last ([ null ] ++ valuesOf name entries);
  sectionsOf = name: entries: lib.filter (entry: entry ? entries) (named name entries);

  words =
    value:
    map (found: unquote (head found)) (
      lib.filter lib.isList (builtins.split ''("[^"]*"|([^[:space:],{"]|[{][^}]*[}])+)'' value)
    );
}
