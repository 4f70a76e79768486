/** Sphinx's extensions and themes that nixpkgs has, by their names there. */
export const packaged = [
  "furo",
  "myst-parser",
  "pydata-sphinx-theme",
  "recommonmark",
  "sphinx-book-theme",
  "sphinx-copybutton",
  "sphinx-design",
  "sphinx-inline-tabs",
  "sphinx-markdown-tables",
  "sphinx-tabs",
  "sphinxcontrib-bibtex",
  "sphinxcontrib-httpdomain",
  "sphinxcontrib-katex",
  "sphinxcontrib-mermaid",
  "sphinxcontrib-plantuml",
  "sphinxcontrib-spelling",
  "sphinxemoji",
  "sphinxext-opengraph",
];

export interface Extensions {
  /** Names for `pythonPackages`. */
  readonly packages: readonly string[];
  /** The entries of conf.py's `extensions` that are neither among those nor part of Sphinx. */
  readonly others: readonly string[];
}

function packageOf(module: string): string | undefined {
  const dashed = `${module.replace(/[._]/g, "-")}-`;
  return packaged.find((name) => dashed.startsWith(`${name}-`));
}

/** What a conf.py needs, from the modules that it imports or names in quotes. It is read, never run. */
export function extensionsIn(conf: string): Extensions {
  const code = conf.replace(/^[ \t]*#.*$/gm, "");
  const quotedIn = (text: string) => Array.from(text.matchAll(/["']([\w.-]+)["']/g), ([, name = ""]) => name);
  const imported = Array.from(code.matchAll(/^[ \t]*(?:import|from) +([\w.]+)/gm), ([, name = ""]) => name);
  const listed = quotedIn(/^extensions *= *\[([^\]]*)/m.exec(code)?.[1] ?? "");
  return {
    packages: [...new Set([...quotedIn(code), ...imported].flatMap((module) => packageOf(module) ?? []))].sort(),
    others: listed.filter((module) => !packageOf(module) && !/^sphinx(\.|_rtd_theme$)/.test(module)),
  };
}
