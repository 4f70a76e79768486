import type { Source } from "../diagnostics/source.ts";

/** UTF-16 offsets into the parsed text. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Name extends Range {
  readonly name: string;
}

/** Literal text, with escapes resolved and indentation removed, or an interpolation with its `${` and `}`. */
export type StringPart =
  | (Range & { readonly kind: "text"; readonly text: string })
  | (Range & { readonly kind: "interpolation"; readonly expr: Expr });

/** One step of an attribute path. `a`, `"a"` and `${"a"}` are all static. */
export type AttrKey =
  (Name & { readonly kind: "static" }) | (Range & { readonly kind: "dynamic"; readonly expr: Expr });

/** A binding as it was written, through its `;`. Dotted keys are not merged here. */
export type Binding =
  | (Range & { readonly kind: "assign"; readonly path: readonly AttrKey[]; readonly value: Expr })
  | (Range & { readonly kind: "inherit"; readonly from: Expr | undefined; readonly names: readonly Name[] });

export interface Formal extends Range {
  readonly name: Name;
  readonly fallback: Expr | undefined;
}

/** The `{ a, b ? 1, ... }` of a function, from brace to brace. */
export interface Formals extends Range {
  readonly entries: readonly Formal[];
  readonly ellipsis: boolean;
}

export type BinaryOperator =
  "+" | "-" | "*" | "/" | "++" | "//" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||" | "->";

type Node<Kind extends string, Fields> = Range & { readonly kind: Kind } & Readonly<Fields>;

export type Expr =
  | Node<"int", { value: bigint }>
  | Node<"float", { value: number }>
  | Node<"string", { style: "quoted" | "indented" | "uri"; parts: readonly StringPart[] }>
  /** The first part is always text, as written: `./a`, `/a`, `~/a` or `a/b`. */
  | Node<"path", { parts: readonly StringPart[] }>
  /** `<nixpkgs>`, without the brackets. */
  | Node<"searchPath", { path: string }>
  /** `true`, `false` and `null` are variables too. */
  | Node<"variable", { name: string }>
  | Node<"list", { items: readonly Expr[] }>
  | Node<"set", { recursive: boolean; bindings: readonly Binding[] }>
  | Node<"let", { bindings: readonly Binding[]; body: Expr }>
  /** The old form `let { body = …; }`. */
  | Node<"legacyLet", { bindings: readonly Binding[] }>
  | Node<"with", { scope: Expr; body: Expr }>
  | Node<"if", { condition: Expr; whenTrue: Expr; whenFalse: Expr }>
  | Node<"assert", { condition: Expr; body: Expr }>
  /** `parameter` is the `x` of `x: …`, `x@{ … }: …` and `{ … }@x: …`. */
  | Node<"function", { parameter: Name | undefined; formals: Formals | undefined; body: Expr }>
  | Node<"apply", { callee: Expr; argument: Expr }>
  | Node<"select", { subject: Expr; path: readonly AttrKey[]; fallback: Expr | undefined }>
  | Node<"has", { subject: Expr; path: readonly AttrKey[] }>
  | Node<"unary", { operator: "!" | "-"; operand: Expr }>
  | Node<"binary", { operator: BinaryOperator; left: Expr; right: Expr }>
  | Node<"parens", { inner: Expr }>;

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;

export interface Comment extends Range {
  readonly style: "line" | "block";
}

export interface NixFile {
  readonly source: Source;
  readonly root: Expr;
  readonly comments: readonly Comment[];
}
