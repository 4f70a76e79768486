/**
  A shell is made of parts, each `{ file; settings; }`: your shell.nix, the files that it imports, and what
  other components add. These functions find the parts and merge them.
*/
{ lib }:
let
  # { <name> = [ { file; value; } ]; }
  definitions =
    select: parts:
    builtins.zipAttrsWith (_: found: found) (
      map (
        part:
        lib.mapAttrs (_: value: {
          inherit (part) file;
          inherit value;
        }) (select part.settings)
      ) parts
    );

  clash =
    what: name: found:
    throw "${
      lib.concatMapStringsSep " and " (one: one.file) found
    } both define ${what} `${name}`. Keep one of them.";
in
{
  # A part and all that it imports, each file once, and each after its own imports.
  withImports =
    read: top:
    let
      visit =
        trail: done: part:
        if lib.elem part.file trail then
          throw "${lib.last trail}: `imports` goes round in a circle: ${
            lib.concatStringsSep " -> " (trail ++ [ part.file ])
          }"
        else if lib.any (other: other.file == part.file) done then
          done
        else
          builtins.foldl' (visit (trail ++ [ part.file ])) done (map read part.settings.imports) ++ [ part ];
    in
    visit [ ] [ ] top;

  # Merges the set that `select` finds in each part. A name may be there only once.
  distinct =
    what: select: parts:
    lib.mapAttrs (
      name: found: if builtins.length found == 1 then (lib.head found).value else clash what name found
    ) (definitions select parts);

  # The same, but a name may be repeated with the same value. Each result is `{ file; value; }`.
  agreed =
    what: select: parts:
    lib.mapAttrs (
      name: found:
      if lib.all (other: other.value == (lib.head found).value) (lib.tail found) then
        lib.head found
      else
        clash what name found
    ) (definitions select parts);
}
