import fc from "fast-check";
import { evaluateExpression, show } from "./evaluation.ts";
import { askNix, claimsOf } from "./evaluation-claims.ts";

/** What the unknowns of a program may turn out to be. */
const worlds = [
  'u = true; v = false; w = "a"; x = [ 1 ]; y = { a = 2; };',
  'u = false; v = true; w = "b"; x = [ ]; y = { };',
  'u = true; v = true; w = ""; x = [ 2 0 ]; y = { b = 1; c = 0; };',
  'u = false; v = false; w = "c"; x = [ 3 ]; y = { a = 0; b = 3; };',
];

/** Each upper-case word in a form is a hole for an expression of that type. Lists and sets hold integers. */
const leaves = {
  INT: ["0", "1", "2", "3", "7", "y.a or 1"],
  BOOL: ["true", "false", "u", "v"],
  TEXT: ['"a"', '"b"', '"c"', '""', '"a-b"', "w"],
  LIST: ["[ ]", "[ 1 ]", "[ 2 1 2 ]", "x"],
  SET: ["{ }", "{ a = 1; }", "{ a = 3; b = 2; }", "{ c = 0; }", "y"],
};

type Type = keyof typeof leaves;

const forms: Record<Type, string[]> = {
  INT: [
    "INT + INT",
    "INT - INT * INT",
    "INT / INT",
    "-INT",
    "SET.a",
    "SET.b or INT",
    "SET.${TEXT} or INT",
    "{ p = SET; }.p.a or INT",
    "with SET; a",
    "with SET; with SET; b",
    "({ a, b ? INT }: a + b) SET",
    "({ a ? INT, ... }@all: a + all.b or 0) SET",
    "{ __functor = self: n: n + self.m; m = INT; } INT",
    "builtins.length LIST",
    "builtins.head LIST",
    "builtins.elemAt LIST INT",
    "builtins.foldl' (m: n: m * 2 + n) INT LIST",
    "builtins.stringLength TEXT",
    "builtins.compareVersions TEXT TEXT",
    "let f = n: if n <= 0 then 0 else n + f (n - 1); in f INT",
    "let p = if BOOL then q else 1; q = if BOOL then p else 2; in p + q",
  ],
  BOOL: [
    "!BOOL",
    "BOOL && BOOL",
    "BOOL || BOOL",
    "BOOL -> BOOL",
    "ANY == ANY",
    "LIST != LIST",
    "SET == SET",
    "INT < INT",
    "INT + 0.5 >= INT",
    "TEXT <= TEXT",
    "SET ? a",
    "{ p = SET; } ? p.${TEXT}",
    "builtins.elem INT LIST",
    "builtins.any (n: n > INT) LIST",
    "builtins.all (n: 6 / n > INT) LIST",
    "builtins.isString ANY",
    "builtins.hasAttr TEXT SET",
    "(builtins.tryEval ANY).success",
  ],
  TEXT: [
    "TEXT + TEXT",
    '"<${TEXT}|${TEXT}>"',
    '"${{ outPath = TEXT; }}"',
    "toString ANY",
    "toString [ ANY ANY ]",
    "builtins.typeOf ANY",
    "builtins.substring INT INT TEXT",
    "builtins.replaceStrings [ TEXT TEXT ] [ TEXT TEXT ] TEXT",
    "builtins.concatStringsSep TEXT (builtins.attrNames SET)",
    "baseNameOf (/p/q + TEXT)",
  ],
  LIST: [
    "[ INT INT ]",
    "LIST ++ LIST",
    "LIST ++ LIST ++ LIST",
    "map (n: n + INT) LIST",
    "builtins.filter (n: n > INT) LIST",
    "builtins.concatMap (n: [ n ] ++ LIST) LIST",
    "builtins.concatLists [ LIST LIST ]",
    "builtins.attrValues SET",
    "builtins.genList (n: n) INT",
    "builtins.sort builtins.lessThan LIST",
    "builtins.tail LIST",
    "(builtins.partition (n: n > INT) LIST).wrong",
  ],
  SET: [
    "{ a = INT; b = INT; }",
    "rec { a = INT; b = a + 1; }",
    "{ ${TEXT} = INT; c = INT; }",
    "{ ${TEXT} = INT; ${if BOOL then TEXT else null} = INT; }",
    "{ inherit (SET) a; }",
    "{ p.a = INT; p = { b = INT; }; }.p",
    "SET // SET",
    "SET // SET // SET",
    "removeAttrs SET [ TEXT ]",
    "builtins.intersectAttrs SET SET",
    "builtins.mapAttrs (name: n: n + builtins.stringLength name) SET",
    "builtins.listToAttrs [ { name = TEXT; value = INT; } { name = TEXT; value = INT; } ]",
  ],
};

const libraryForms: Record<Type, string[]> = {
  INT: [
    "lib.attrByPath [ TEXT ] INT SET",
    "lib.foldl (m: n: m * 2 + n) INT LIST",
    "lib.foldr (m: n: m * 2 + n) INT LIST",
    "lib.last LIST",
  ],
  BOOL: [
    "lib.hasPrefix TEXT TEXT",
    "lib.hasSuffix TEXT TEXT",
    "lib.hasInfix TEXT TEXT",
    "lib.hasAttrByPath [ TEXT ] SET",
  ],
  TEXT: [
    "lib.optionalString BOOL TEXT",
    "lib.boolToString BOOL",
    "lib.removePrefix TEXT TEXT",
    "lib.concatMapStringsSep TEXT toString LIST",
    "lib.concatLines (lib.splitString TEXT TEXT)",
  ],
  LIST: [
    "lib.optional BOOL INT",
    "lib.optionals BOOL LIST",
    "LIST ++ lib.optionals BOOL LIST",
    "lib.unique LIST",
    "lib.remove INT LIST",
    "lib.subtractLists LIST LIST",
    "lib.intersectLists LIST LIST",
    "lib.flatten [ INT [ LIST ] ]",
    "lib.take INT LIST",
    "lib.drop INT LIST",
    "lib.range INT INT",
    "lib.mapAttrsToList (_: n: n + INT) SET",
  ],
  SET: [
    "lib.optionalAttrs BOOL SET",
    "SET // lib.optionalAttrs BOOL SET",
    "lib.genAttrs ([ TEXT ] ++ lib.optional BOOL TEXT) (_: INT)",
    "lib.filterAttrs (_: n: n > INT) SET",
    "lib.mapAttrs' (_: lib.nameValuePair TEXT) SET",
    "lib.concatMapAttrs (name: n: { ${name} = n; } // SET) SET",
    "lib.mergeAttrsList ([ SET ] ++ lib.optional BOOL SET)",
    "lib.recursiveUpdate SET SET",
    "(lib.recursiveUpdate { p = SET; } { p = SET; }).p",
  ],
};

const everyType = [
  "if BOOL then SAME else SAME",
  "let it = SAME; in if BOOL then it else SAME",
  "assert BOOL; SAME",
  "let it = if BOOL then null else SAME; in if it == null then SAME else it",
];

/** One-line programs that are mostly well typed, with a mistake now and then. */
export function programs(withLibrary: boolean): fc.Arbitrary<string> {
  const types = Object.keys(leaves) as Type[];
  return fc.gen().map((draw) => {
    const below = (count: number) => draw(() => fc.noBias(fc.nat(count - 1)));
    const pick = <Choice>(choices: readonly Choice[]) => choices[below(choices.length)] as Choice;
    function expression(hole: string, depth: number): string {
      if (below(60) === 30) return pick(['(throw "no")', "null", "{ }.a", "(n: n)"]);
      const type = hole === "ANY" || below(40) === 20 ? pick(types) : (hole as Type);
      if (depth === 0 || below(6) === 3) return `(${pick(leaves[type])})`;
      const form = pick(pick([everyType, forms[type], forms[type], ...(withLibrary ? [libraryForms[type]] : [])]));
      return `(${form.replace(/\b[A-Z]{3,}\b/g, (inner) => expression(inner === "SAME" ? type : inner, depth - 1))})`;
    }
    return expression("ANY", 1 + below(3));
  });
}

/** Runs each program in real Nix, in every world, and sorts the evaluator's findings into right and wrong. */
export function compareWithNix(texts: readonly string[], setUp: readonly string[] = []) {
  const runs = texts.flatMap((program) => {
    const { value, diagnostics } = evaluateExpression(program);
    const [claims, shown] = [claimsOf(value), show(value)];
    const failure = diagnostics[0]?.message;
    return worlds.map((world) => ({ text: `let ${world} in ${program}`, claims, shown, failure }));
  });
  const conditions = runs.map(({ text, claims }) => `(it: builtins.deepSeq it ${claims} it) (${text})`);
  const answers = askNix(conditions, setUp);
  const wrong = runs.filter(({ failure }, index) => answers[index] === false || (failure && answers[index]));
  return {
    runs: runs.length,
    wrong: wrong.map(({ text, shown, failure }) => `${text} gave ${failure ?? shown}`),
    values: runs.filter(({ shown }, index) => answers[index] && !shown.startsWith("?")).length,
    failures: runs.filter(({ failure }) => failure).length,
  };
}
