import { posix } from "node:path";
import type { Span } from "../../diagnostics/source.ts";
import type { Value } from "../value.ts";
import { unknown } from "./values.ts";

export function path(text: string, span: Span): Value {
  const normal = posix.normalize(text);
  return { kind: "path", value: normal.length > 1 && normal.endsWith("/") ? normal.slice(0, -1) : normal, span };
}

/** A path as it was written in the file that `span` points into. */
export function writtenPath(text: string, span: Span): Value {
  if (text.startsWith("~")) return unknown(span, "path");
  return path(text.startsWith("/") ? text : `${posix.dirname(span.source.path)}/${text}`, span);
}

/** Whether the path ends at the project's folder or above it. Those folders' names are not known. */
export function isNameless(value: string): boolean {
  return value === "." || posix.basename(value) === "..";
}

export function isInProject(value: string): boolean {
  return !value.startsWith("/") && value !== ".." && !value.startsWith("../");
}

/** `base + "suffix"`, which joins the texts with no slash between them. */
export function extendPath(base: string, suffix: string, span: Span): Value {
  if (isNameless(base) && suffix !== "" && !suffix.startsWith("/")) return unknown(span, "path");
  return path(base + suffix, span);
}
