import fc from "fast-check";
import type { NixData } from "../../src/nix/print.ts";

const joined = (piece: fc.Arbitrary<string>, maxLength: number, separator = "") =>
  fc.array(piece, { maxLength, size: "max" }).map((pieces) => pieces.join(separator));

/** A template whose holes are arbitraries. */
const form = (texts: TemplateStringsArray, ...holes: fc.Arbitrary<string>[]) =>
  fc.tuple(...holes).map((filled) => texts.map((text, index) => text + (filled[index] ?? "")).join(""));

const words = (list: string) => fc.constantFrom(...list.split(" "));

const awkward = fc.constantFrom(..."'$\\\"{} \n\n  \t\rané#", "''", "${", "  ", "😀");

/** Text that is dense in what Nix's two kinds of string treat specially. */
export const awkwardText = fc.oneof(
  joined(awkward, 12),
  joined(
    awkward.filter((piece) => piece !== "\r"),
    12,
  ).map((text) => `a\n${text}`),
  fc.string({ unit: "binary" }).map((text) => text.replaceAll("\0", "")),
);

const key = fc.oneof(words("a b-c d' or if inherit 1x a.b __proto__ constructor"), awkwardText);

/** Values that JSON can carry back from Nix. */
export const nixData: fc.Arbitrary<NixData> = fc.letrec<{ data: NixData }>((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    awkwardText,
    fc.constantFrom(null, true, false),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).filter((number) => !Object.is(number, -0)),
    fc.array(tie("data"), { maxLength: 3 }),
    fc.array(fc.tuple(key, tie("data")), { maxLength: 3 }).map(Object.fromEntries),
  ),
})).data;

const stringPiece = fc.oneof(
  awkward,
  fc.constantFrom("''$", "'''", "''\\n", "''\\ ", "\\n", "\r\n", '${"x"}', "\n   "),
);

/** String literals, not all of them valid. Whatever they interpolate is `"x"`. */
export const stringLiteral = fc.oneof(form`''${joined(stringPiece, 10)}''`, form`"${joined(stringPiece, 6)}"`);

const operator = words("+ - * / ++ // == != < <= > >= && || ->");
const operand = form`${fc.constantFrom("", "", "", "!", "- ", "! - ", "- !")}${fc.constantFrom("a", "b c", "a.b", "a.b or c", "a ? b", "a or")}`;

/** Operators with no parentheses, over the variables `a`, `b` and `c`. */
export const operatorChain = form`${joined(form`${operand} ${operator} `, 4)}${operand}`;

const name = words("a b c");
const attrPath = fc
  .array(fc.oneof(name, name, words(`"a" \${"b"} \${a} "\${b}" \${''a''} or`)), { minLength: 1, maxLength: 3 })
  .map((keys) => keys.join("."));

/** Programs by the grammar. Their few names often clash or are undefined. */
export const program = fc.letrec<Record<"expr" | "term" | "bindings", string>>((tie) => {
  const [expr, term, bindings] = [tie("expr"), tie("term"), tie("bindings")];
  const formals = form`{ ${joined(fc.oneof(form`${name}, `, form`${name} ? ${expr}, `), 2)}${fc.constantFrom("", "...", "c")} }`;
  return {
    term: fc.oneof(
      { maxDepth: 4, depthIdentifier: "program" },
      words(`a 1 1.5 .5e3 true map __add ./a a/b ~/a <a/b> x:y "s" ''s'' {} []`),
      form`(${expr})`,
      form`[ ${joined(term, 3, " ")} ]`,
      form`{ ${bindings} }`,
      form`${words("rec rec let")} { ${bindings} }`,
      form`"a\${${expr}}"`,
      form`./a/\${${expr}}${words("b /b .c")}`,
      form`(${term}).${attrPath}`,
    ),
    expr: fc.oneof(
      { maxDepth: 4, depthIdentifier: "program" },
      term,
      form`{ ${bindings} }`,
      form`${term} ${operator} ${term}`,
      form`${term} ${term}`,
      form`${fc.oneof(name, formals, form`${name}@${formals}`, form`${formals} @ ${name}`)}: ${expr}`,
      form`let ${bindings} in ${expr}`,
      form`${words("with assert")} ${expr}; ${expr}`,
      form`if ${expr} then ${expr} else ${expr}`,
    ),
    bindings: joined(
      fc.oneof(
        form`${attrPath} = ${expr};`,
        form`${attrPath} = ${term};`,
        form`inherit ${name};`,
        form`inherit (${term}) ${name} "d";`,
      ),
      3,
      "\n",
    ),
  };
}).expr;

const fragment = fc.oneof(
  fc.constantFrom(..."{}[]();:,.=@?!<>/*+-~$\"'\\#_ \n\r0e1a|&"),
  words("'' ${ ... // /* */ -> |> or let in rec inherit if then else with 9223372036854775808 1.e999 \u00a0 “ -- {-"),
);

/** A program with a few characters put in or taken out. */
export const mutatedProgram = fc
  .tuple(
    program,
    fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.oneof(fc.constant(""), fragment)), { minLength: 1, maxLength: 2 }),
  )
  .map(([text, changes]) =>
    changes.reduce((changed, [place, removed, added]) => {
      const at = place % (changed.length + 1);
      return changed.slice(0, at) + added + changed.slice(at + removed);
    }, text),
  );

/** Short runs with no spaces, where the longest match decides between names, numbers, paths and URIs. */
export const tokenSoup = fc.oneof(joined(fc.constantFrom(..."aa10../e//-+:_'<>~", "${a}"), 7), joined(fragment, 6));
