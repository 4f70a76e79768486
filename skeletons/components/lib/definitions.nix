/**
  Gives `lib.mkIf`, `mkMerge`, `mkDefault`, `mkForce`, `mkBefore` and `mkAfter` their usual meaning,
  without the cost of the module system.

  `fail: value:` returns `[ ]` when nothing is left defined, and otherwise `[ value ]`.
*/
let
  inherit (builtins) all filter head;

  flatten =
    marks: value:
    let
      mark = value._type or null;
    in
    if mark == "if" then
      if value.condition then flatten marks value.content else [ ]
    else if mark == "merge" then
      builtins.concatMap (flatten marks) value.contents
    else if mark == "override" || mark == "order" then
      flatten (marks // { ${mark} = value.priority; }) value.content
    else
      [ (marks // { inherit value; }) ];

  isPlainSet = value: builtins.isAttrs value && !value ? outPath;
in
fail: value:
let
  definitions = flatten {
    override = 100;
    order = 1000;
  } value;
  strongest = head (builtins.sort builtins.lessThan (map (one: one.override) definitions));
  values = map (one: one.value) (
    builtins.sort (a: b: a.order < b.order) (filter (one: one.override == strongest) definitions)
  );
in
if builtins.length values < 2 then
  values
else if all builtins.isList values then
  [ (builtins.concatLists values) ]
else if all isPlainSet values then
  [
    (builtins.zipAttrsWith (
      _: contents:
      if builtins.length contents == 1 then
        head contents
      else
        {
          _type = "merge";
          inherit contents;
        }
    ) values)
  ]
else if all (other: other == head values) values then
  [ (head values) ]
else
  fail "`mkMerge` gives one option different values. Keep one, or mark one with `lib.mkForce`"
