/** Keeps a language server, which lives long, from growing without end. */
const MOST_TEXTS = 2000;

/** The packages of a project repeat the same few bounds and conditions, so each text is parsed only once. */
export function parsedOnce<T>(parse: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined) return found;
    if (known.size >= MOST_TEXTS) known.clear();
    const parsed = parse(text);
    known.set(text, parsed);
    return parsed;
  };
}
