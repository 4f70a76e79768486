import { nixKey, nixString } from "../../nix/print.ts";
import { TODO } from "../migration.ts";
import type { Code } from "../old/code.ts";
import type { ArgumentName, Destination, Importable } from "./destination.ts";
import type { Move } from "./move.ts";

/** A place in old code where something of iogx's is named. A translation asks it for what the new text needs. */
export class Site {
  constructor(
    readonly move: Move,
    readonly destination: Destination,
    readonly code: Code,
    private readonly hidden: ReadonlySet<string>,
  ) {}

  /** An argument of iog-flake's, and a path into it. */
  need(name: ArgumentName, ...path: readonly string[]): string {
    return select(this.destination.need(name, this.hidden), path);
  }

  use(file: Importable, ...path: readonly string[]): string {
    return select(this.destination.use(file, this.hidden), path);
  }

  /** The value of a file of skeletons/compat, which is copied into the project. */
  compat(name: string, ...path: readonly string[]): string {
    return this.use(this.move.compat(name), ...path);
  }

  /** For what cannot be translated: code that fails, with the message, only if it is ever used. */
  todo(message: string): string {
    return `(/* ${TODO}: ${message.replaceAll("*/", "* /")} */ throw ${nixString(`${this.destination.path}: see ${TODO}`)})`;
  }
}

export function select(subject: string, path: readonly string[]): string {
  return [subject, ...path.map(nixKey)].join(".");
}
