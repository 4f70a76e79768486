lib: {
  inherit (builtins) all any concatLists concatMap elem elemAt filter foldl' genList;
  inherit (builtins) groupBy head isList length map partition sort tail;

  singleton = item: [ item ];
  toList = value: if builtins.isList value then value else [ value ];
  optional = condition: item: if condition then [ item ] else [ ];
  optionals = condition: items: if condition then items else [ ];
  forEach = items: f: map f items;
  foldl = builtins.foldl';
  foldr = f: end: items: if items == [ ] then end else f (lib.head items) (lib.foldr f end (lib.tail items));
  imap0 = f: items: lib.genList (index: f index (lib.elemAt items index)) (lib.length items);
  imap1 = f: lib.imap0 (index: f (index + 1));
  flatten = value: if builtins.isList value then lib.concatMap lib.flatten value else [ value ];
  range = first: last: lib.genList (index: first + index) (lib.max 0 (last - first + 1));
  replicate = count: item: lib.genList (_: item) count;
  count = test: items: lib.length (lib.filter test items);
  findFirst = test: default: lib.foldr (item: rest: if test item then item else rest) default;

  sublist =
    start: count: items:
    lib.genList (index: lib.elemAt items (start + index)) (lib.max 0 (lib.min count (lib.length items - start)));
  take = lib.sublist 0;
  drop = count: items: lib.sublist count (lib.length items) items;
  last = items: lib.elemAt items (lib.length items - 1);
  init = items: lib.take (lib.length items - 1) items;
  reverseList = lib.foldl' (reversed: item: [ item ] ++ reversed) [ ];
  sortOn = key: lib.sort (a: b: key a < key b);
  zipListsWith = f: as: bs: lib.imap0 (index: a: f a (lib.elemAt bs index)) (lib.take (lib.length bs) as);

  remove = unwanted: lib.filter (item: item != unwanted);
  unique = lib.foldl' (seen: item: if lib.elem item seen then seen else seen ++ [ item ]) [ ];
  subtractLists = unwanted: lib.filter (item: !lib.elem item unwanted);
  intersectLists = wanted: lib.filter (item: lib.elem item wanted);
}
