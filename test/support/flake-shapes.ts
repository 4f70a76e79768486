const flake = (text) => `{ ${text} outputs = _: { }; }`;

/** A code, a flake.nix that Nix refuses, and a near twin that it takes. `DEP` stands for the address of another flake. */
export const flakeShapes = [
  ["flake/not-a-set", `let a = 1; in ${flake("")}`, `(rec ${flake("")})`],
  ["flake/unknown-attribute", flake("packages = { };"), flake("nixConfig = { };")],
  ["flake/unknown-attribute", "{ output = _: { }; }", flake("")],
  ["flake/no-outputs", '{ description = "a"; }', flake("description = ''a'';")],
  ["flake/not-literal", flake('description = "a" + "b";'), flake('description = ("ab");')],
  ["flake/not-literal", flake('inputs.a.url = "${"DEP"}/.";'), flake('inputs.a.url = "DEP";')],
  ["flake/not-literal", "{ outputs = (x: x) (_: { }); }", "{ outputs = (_: { }); }"],
  ["flake/not-literal", flake('nixConfig.a = [ "a" ] ++ [ ];'), flake('nixConfig.a = [ "a" ];')],
  ["flake/not-literal", flake('nixConfig.a = [ ("a" + "b") ];'), flake("nixConfig = { a = 1; b = true; };")],
  ["flake/wrong-type", flake('inputs.a = "DEP";'), flake('inputs = { a = { url = "DEP"; }; a.flake = false; };')],
  ["flake/wrong-type", flake('inputs.a = { url = "DEP"; flake = "false"; };'), flake("inputs = { };")],
  ["flake/wrong-type", "{ outputs = { }; }", flake("")],
  ["flake/invalid-input", flake('inputs.inputs.a.url = "DEP";'), flake('inputs.a.url = "DEP";')],
  ["flake/invalid-input", flake('inputs.haskell.nix.url = "DEP";'), flake('inputs.haskell-nix.url = "DEP";')],
  ["flake/invalid-input", flake('inputs.a = { url = "DEP"; ref = "main"; };'), flake('inputs.a = { url = "DEP"; };')],
  [
    "flake/invalid-input",
    flake('inputs."a.b".url = "DEP"; inputs.c.follows = "a.b";'),
    flake('inputs.a.url = "DEP"; inputs.c.follows = "a";'),
  ],
  ["flake/dangling-follows", flake('inputs.a.follows = "b";'), flake('inputs.a.follows = "";')],
  [
    "flake/refused-input",
    '{ inputs.a.url = "DEP"; outputs = { self }: { }; }',
    '{ inputs.a.url = "DEP"; outputs = { self, a }: { }; }',
  ],
  ["flake/refused-input", "{ outputs = { }: { }; }", "{ outputs = { ... }: { }; }"],
  ["flake/undeclared-input", "{ outputs = inputs: inputs.a; }", "{ outputs = inputs: inputs.a or { }; }"],
  [
    "flake/undeclared-input",
    "{ outputs = all@{ ... }: let inherit (all) a; in a; }",
    "{ outputs = all: (all: all.a) { a = { }; }; }",
  ],
  ["syntax/duplicate-key", flake('description = "a"; description = "b";'), flake('description = "a";')],
];
