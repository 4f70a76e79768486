import type { Span } from "../diagnostics/source.ts";
import { fromData, toData } from "../nix/evaluate.ts";
import type { Item, Value } from "../nix/value.ts";
import { normalPath } from "../project/open-disk.ts";
import { allows, fits, memberFor, possibilities } from "./match.ts";
import { type Json, type Option, type OptionType, optionOf } from "./type.ts";

type Fields<T> = Exclude<Extract<T, object>, readonly unknown[]>;
type Names<T> = unknown extends T ? string : Fields<T> extends infer F ? (F extends unknown ? keyof F : never) : never;
type Field<T, Name> = unknown extends T
  ? unknown
  : Fields<T> extends infer F
    ? F extends unknown
      ? Name extends keyof F
        ? F[Name]
        : never
      : never
    : never;
type Element<T> = unknown extends T ? unknown : T extends readonly (infer E)[] ? E : never;

const anyType: OptionType = { kind: "any" };
const anyOption = { type: anyType };

/**
 * An option of a user's file, as far as it is known without Nix, with defaults filled in. Rules, wiring and
 * predictions read settings through this, so an undecided or ill-typed value is simply `undefined` to them.
 */
// @ts-expect-error A setting is only read, but the compiler cannot follow that through the conditional types above.
export class Setting<out T = unknown> {
  // Many rules ask about the same few options.
  private fields: Map<string, Setting> | undefined;
  private withDefault: readonly Value[] | undefined;
  private asData: Json | undefined;

  constructor(
    private readonly option: Pick<Option, "type" | "default" | "required">,
    /** Every value that it may have; `absent` where it is not set. */
    private readonly candidates: readonly Value[],
    /** The option's name in the file, or else the nearest thing around it that was written. */
    readonly key: Span,
    /** False when an undecided condition guards it. */
    readonly certain: boolean = true,
  ) {}

  /** Whether the user wrote it, at least on one branch. */
  get given(): boolean {
    return this.candidates.some((value) => !this.isUnset(value) && value.span !== this.key);
  }

  /** The value as the user wrote it, where there is exactly one. */
  get raw(): Value | undefined {
    const only = sole(this.candidates);
    return only && !this.isUnset(only) ? only : undefined;
  }

  /** The place of the value, for a diagnostic. */
  get span(): Span {
    return this.raw?.span ?? this.key;
  }

  /** The whole value or its default; undefined when it is undecided, ill-typed, or unset with no default. */
  get value(): T | undefined {
    return (this.data() ?? undefined) as T | undefined;
  }

  /** Whether `value` is the truth, be that `undefined` for an option that is not set. */
  get decided(): boolean {
    return this.data() !== undefined;
  }

  /** Whether `items` or `entries` lists all that there is, each for certain. */
  get complete(): boolean {
    const only = sole(this.resolved());
    if (!only) return false;
    if (only.kind === "list") return !only.open && only.items.every(isSettled);
    if (only.kind === "set") return !only.open && [...only.attributes.values()].every(isSettled);
    return only.kind !== "unknown";
  }

  /** For a package: its attribute path in nixpkgs, whether written as `"jq"` or as `pkgs.jq`. */
  get packageName(): string | undefined {
    const value = this.raw;
    if (value?.kind === "string") return value.value;
    const reference = value?.kind === "unknown" || value?.kind === "set" ? value.reference : undefined;
    return reference?.[0] === "pkgs" ? reference.slice(1).join(".") : undefined;
  }

  get<Name extends Names<T> & string>(name: Name): Setting<Field<T, Name>> {
    this.fields ??= new Map();
    let field = this.fields.get(name);
    if (!field) {
      field = this.unwritten(name) ?? this.lookUp(name);
      this.fields.set(name, field);
    }
    return field as Setting<Field<T, Name>>;
  }

  /** Most options that the rules ask about are plainly not there, which takes none of the work of `lookUp`. */
  private unwritten(name: string): Setting | undefined {
    const owner = sole(this.resolved());
    if (owner?.kind !== "set" || owner.open || owner.attributes.has(name)) return undefined;
    const option = fieldOf(memberFor(this.option.type, owner), name) ?? anyOption;
    return new Setting(option, [{ kind: "absent", span: this.key }], this.key, this.certain);
  }

  private lookUp(name: string): Setting {
    let option: Setting["option"] = anyOption;
    let key = this.key;
    let certain = this.certain;
    const found: (Value | "unset" | "unknown")[] = [];
    for (const value of this.resolved()) {
      option = fieldOf(value.kind === "set" ? memberFor(this.option.type, value) : this.option.type, name) ?? option;
      const attribute = value.kind === "set" ? value.attributes.get(name) : undefined;
      const open = value.kind === "unknown" || (value.kind === "set" && value.open);
      if (attribute) {
        key = attribute.key;
        found.push(...possibilities(attribute.value()));
      }
      if (attribute?.certain) continue;
      found.push(open ? "unknown" : "unset");
      if (attribute) certain = false;
    }
    const candidates = (found.length > 1 ? [...new Set(found)] : found).map((one): Value => {
      if (one === "unset") return { kind: "absent", span: key };
      return one === "unknown" ? { kind: "unknown", span: key } : one;
    });
    return new Setting(option, candidates, key, certain && (candidates.length < 2 || key === this.key));
  }

  /** One setting for each value that the user wrote, so that a rule can look at both branches of a condition. */
  branches(): Setting<T>[] {
    if (sole(this.candidates)?.kind === "absent") return [];
    const certain = this.certain && this.candidates.length === 1;
    return this.candidates
      .filter((value) => !this.isUnset(value))
      .map((value) => new Setting<T>(this.option, [value], this.key, certain));
  }

  /** The known elements of a list, from every branch. */
  items(): Setting<Element<T>>[] {
    if (this.isUnsetAndEmpty()) return [];
    const lists = this.resolved();
    return lists.flatMap((list) => {
      if (list.kind !== "list") return [];
      const type = memberFor(this.option.type, list);
      const option = { type: type.kind === "list" ? type.item : anyType, required: true };
      return list.items.flatMap((item) => {
        const values = possibilities(item.value());
        const certain = this.certain && lists.length === 1 && item.certain && values.length === 1;
        return values
          .filter((value) => value.kind !== "absent")
          .map((value) => new Setting<Element<T>>(option, [value], { ...value.span }, certain));
      });
    });
  }

  /** The known attributes of a set, from every branch. */
  entries(): [string, Setting<Field<T, Names<T>>>][] {
    if (this.isUnsetAndEmpty()) return [];
    const found = new Map<string, Setting<Field<T, Names<T>>>>();
    for (const set of this.resolved()) {
      if (set.kind !== "set") continue;
      for (const name of set.attributes.keys()) {
        const setting = this.get(name as Names<T> & string);
        if (setting.candidates.some((value) => value.kind !== "absent")) found.set(name, setting);
      }
    }
    return Array.from(found);
  }

  /** `null` means "not set" for an option that has no default. */
  private isUnset(value: Value): boolean {
    return value.kind === "absent" || (value.kind === "null" && !this.option.required && !("default" in this.option));
  }

  /** True of most lists and sets, which then need no value made of their default. */
  private isUnsetAndEmpty(): boolean {
    return sole(this.candidates)?.kind === "absent" && Object.keys(this.option.default ?? {}).length === 0;
  }

  private resolved(): readonly Value[] {
    this.withDefault ??= filledIn(this.candidates, this.option.default, this.key);
    return this.withDefault;
  }

  /** The value as data, `null` when it is not set, and undefined when it cannot be known. */
  private data(): Json | undefined {
    if (this.asData === undefined) this.asData = this.read();
    return this.asData;
  }

  private read(): Json | undefined {
    const value = sole(this.resolved());
    if (!value) return undefined;
    if (this.isUnset(value)) return this.option.required ? undefined : null;
    const type = memberFor(this.option.type, value);
    if (!fits(type, value) || !allows(type, value)) return undefined;
    const self = this as Setting;
    if (type.kind === "path" && value.kind === "string") return normalPath(value.value);
    if (type.kind === "list" && value.kind === "list") {
      const items = self.items().map((item) => item.data());
      return this.complete && !items.includes(undefined) ? (items as Json[]) : undefined;
    }
    if ((type.kind === "set" || type.kind === "map") && value.kind === "set") {
      if (!this.complete) return undefined;
      const declared = type.kind === "set" ? Object.keys(type.options) : [];
      const names = new Set([...value.attributes.keys(), ...declared]);
      const fields = [...names].map((name) => [name, self.get(name).data()] as const);
      if (fields.some(([, field]) => field === undefined)) return undefined;
      return Object.fromEntries(fields.filter(([, field]) => field !== null)) as Json;
    }
    return (value.kind === "string" || value.kind === "bool" ? value.value : toData(value)) as Json | undefined;
  }
}

function filledIn(values: readonly Value[], fallback: Json | undefined, at: Span): readonly Value[] {
  if (fallback === undefined) return values;
  return values.map((value) => (value.kind === "absent" ? fromData(fallback, at) : value));
}

function sole(values: readonly Value[]): Value | undefined {
  return values.length === 1 ? values[0] : undefined;
}

function isSettled(item: Item): boolean {
  const value = item.value();
  return item.certain && (value.kind !== "either" || value.options.every(({ kind }) => kind !== "absent"));
}

function fieldOf(type: OptionType, name: string): Setting["option"] | undefined {
  if (type.kind === "map") return { type: type.value };
  if (type.kind === "set") return optionOf(type, name) ?? (type.others && { type: type.others });
  if (type.kind !== "union") return undefined;
  return type.members.map((member) => fieldOf(member, name)).find(Boolean);
}
