/**
 * Asks real Nix whether an upgraded lock is up to date, with no network. Nix reads the flake.nix of some inputs to tell,
 * so every source becomes a local folder that declares the inputs which the old lock shows it to have had.
 */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { printNix } from "../../src/nix/print.ts";
import { nix, nixJson } from "./nix.ts";
import { folderWith, writeFiles } from "./project.ts";

/** The hash of a folder that holds one file, flake.nix. */
function narHash(text) {
  const words = ["nix-archive-1", "(", "type", "directory", "entry", "(", "name", "flake.nix", "node", "(", "type"];
  const hash = createHash("sha256");
  for (const word of [...words, "regular", "contents", text, ")", ")", ")"]) {
    const bytes = Buffer.from(word);
    const length = Buffer.alloc(8);
    length.writeBigUInt64LE(BigInt(bytes.length));
    hash
      .update(length)
      .update(bytes)
      .update(Buffer.alloc((8 - (bytes.length % 8)) % 8));
  }
  return `sha256-${hash.digest("base64")}`;
}

/** The flake's inputs, each address parsed by Nix. */
const declaredInputs = (dir) =>
  nixJson([
    ...["eval", "--json", "--file", join(dir, "flake.nix"), "inputs", "--apply"],
    `let parse = builtins.mapAttrs (_: input:
       let source = removeAttrs input [ "inputs" "flake" "follows" ]; in
       builtins.intersectAttrs { flake = 0; follows = 0; } input // {
         inputs = parse (input.inputs or { });
         source = if input ? url && !input ? type then builtins.parseFlakeRef input.url else source;
       }); in parse`,
  ]);

/** Nix's complaint about the lock of a finished upgrade, or an empty string. */
export function lockComplaint({ dir, before }) {
  const [old, now] = [before["flake.lock"], readFileSync(join(dir, "flake.lock"), "utf8")].map((text) =>
    JSON.parse(text),
  );
  const top = folderWith();
  // Equal addresses give equal paths. None of them exists, so Nix fails where it would have fetched.
  const standIn = (source) => {
    const name = createHash("sha256")
      .update(JSON.stringify(Object.entries(source).sort()))
      .digest("hex");
    return { type: "path", path: join(top, "absent", name) };
  };

  const declared = {};
  const visit = (key, path, owners) => {
    declared[key] ??= {};
    for (const [name, edge] of Object.entries(old.nodes[key].inputs ?? {})) {
      const chain = [...owners, { key, path }];
      if (typeof edge === "string") {
        declared[key][name] = {
          ...declared[key][name],
          ...standIn(old.nodes[edge].original),
          flake: old.nodes[edge].flake,
        };
        visit(edge, [...path, name], chain);
        continue;
      }
      // The nearest flake that holds the target is the one that wrote the `follows`.
      const owner = chain.findLast((one) => one.path.every((step, index) => edge[index] === step));
      if (owner.key !== key) declared[key][name] = standIn({ overridden: true });
      let place = { inputs: declared[owner.key] };
      for (const step of [...path.slice(owner.path.length), name]) {
        place.inputs ??= {};
        place.inputs[step] ??= {};
        place = place.inputs[step];
      }
      place.follows = edge.slice(owner.path.length).join("/");
    }
  };
  visit(old.root, [], []);

  const flakeOf = (inputs) => `{ inputs = ${printNix(inputs)}; outputs = _: { }; }\n`;
  for (const [index, [key, node]] of Object.entries(now.nodes).entries()) {
    if (key === now.root) continue;
    const text = flakeOf(declared[key] ?? {});
    writeFiles(top, { [`${index}/flake.nix`]: text });
    node.original = standIn(node.original);
    node.locked = { type: "path", path: join(top, `${index}`), narHash: narHash(text), lastModified: 1 };
  }
  const local = (inputs) =>
    Object.fromEntries(
      Object.entries(inputs).map(([name, { source, inputs: inner, ...rest }]) => [
        name,
        { ...rest, ...(Object.keys(source).length > 0 && standIn(source)), inputs: local(inner) },
      ]),
    );
  writeFiles(top, { "root/flake.nix": flakeOf(local(declaredInputs(dir))), "root/flake.lock": JSON.stringify(now) });
  const { status, stderr } = nix([
    "flake",
    "metadata",
    "--offline",
    "--no-update-lock-file",
    `path:${join(top, "root")}`,
  ]);
  return status === 0 ? "" : stderr;
}
