/** The names and filters of skeletons/components/hydra-jobs/filters.nix, for use without Nix. */

/** An output's attribute path, without the system. */
export type JobSource = readonly string[];

export function jobName(name: string): string {
  return name.replace(/[^A-Za-z0-9_-]+/g, "-");
}

/** Matches filters against the outputs of a flake whose names may have `outputsPrefix`. */
export class Filters {
  constructor(private readonly prefix: string | undefined) {}

  unprefixed(name: string): string {
    return this.prefix !== undefined && name.startsWith(`${this.prefix}:`) ? name.slice(this.prefix.length + 1) : name;
  }

  /** Every text that names an output or a group around it, the output's own name first. */
  spellings(source: JobSource): string[] {
    const paths = this.prefix === undefined ? [source] : [source.map((name) => this.unprefixed(name)), source];
    const forms = paths.flatMap((path) => [path, path.map(jobName)]);
    return forms.flatMap((path) => path.map((_, dropped) => path.slice(0, path.length - dropped).join(".")));
  }

  anyOf(filters: readonly string[]): (source: JobSource) => boolean {
    const patterns = filters.map((filter) => filter.split("*"));
    return (source) =>
      patterns.length > 0 && this.spellings(source).some((name) => patterns.some((pieces) => fits(pieces, name)));
  }
}

/** Whether `text` is the pieces in order, with anything between them. */
function fits([first = "", ...rest]: readonly string[], text: string): boolean {
  const last = rest.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let end = first.length;
  for (const piece of rest) {
    const start = text.indexOf(piece, end);
    if (start < 0) return false;
    end = start + piece.length;
  }
  return text.length - last.length >= end && text.endsWith(last);
}
