lib: {
  cleanSourceFilter =
    path: type:
    builtins.match "\\.git|.*~|.*\\.(o|so|swp)" (baseNameOf path) == null
    && !(type == "symlink" && lib.hasPrefix "result" (baseNameOf path));

  cleanSourceWith =
    {
      src,
      filter ? _: _: true,
      name ? null,
    }:
    let
      earlier = if src ? _isLibCleanSourceWith then src else { origSrc = src; filter = _: _: true; name = "source"; };
      source = {
        _isLibCleanSourceWith = true;
        inherit (earlier) origSrc;
        name = lib.defaultTo earlier.name name;
        filter = path: type: filter path type && earlier.filter path type;
        outPath = builtins.path {
          inherit (source) name filter;
          path = source.origSrc;
        };
      };
    in
    source;

  cleanSource =
    src:
    lib.cleanSourceWith {
      inherit src;
      filter = lib.cleanSourceFilter;
    };

  sourceFilesBySuffices =
    src: suffixes:
    lib.cleanSourceWith {
      inherit src;
      filter = path: type: type == "directory" || lib.any (suffix: lib.hasSuffix suffix path) suffixes;
    };
}
