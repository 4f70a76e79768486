import { error, Refusal } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { errorCode } from "../project/open-disk.ts";

export function refusal(code: string, path: string, message: string, help: string): Refusal {
  return new Refusal(error(code, wholeFile(path), message, help));
}

/** Does something to `path`, and turns a failed system call into a refusal that names the path, the cause and the fix. */
export function changing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const code = errorCode(cause);
    throw code === undefined ? cause : refusalFor(code, path);
  }
}

function refusalFor(code: string, path: string): Refusal {
  const cannot = `cannot change ${path === "." ? "the project's folder" : `\`${path}\``}`;
  switch (code) {
    case "ENOSPC":
    case "EDQUOT":
      return refusal(
        "files/disk-full",
        path,
        `${cannot}: the disk is full`,
        "free some space, then run the command again",
      );
    case "EACCES":
    case "EPERM":
      return refusal(
        "files/read-only",
        path,
        `${cannot}: permission denied`,
        "give yourself write access to the folder",
      );
    case "EROFS":
      return refusal(
        "files/read-only",
        path,
        `${cannot}: the disk is read-only`,
        "work in a copy that you can write to",
      );
    case "ENOTDIR":
    case "EEXIST":
      return refusal("files/in-the-way", path, `${cannot}: a file is where a folder is needed`, "move that file away");
    case "EISDIR":
      return refusal("files/in-the-way", path, `${cannot}: a folder has that name`, "move that folder away");
    case "ELOOP":
      return refusal("files/symlink-cycle", path, `${cannot}: it is in a cycle of symlinks`, "mend or remove the link");
    case "EXDEV":
    case "EBUSY":
      return refusal(
        "files/write-failed",
        path,
        `${cannot}: it is mounted apart from the project's folder`,
        "run the command where the whole project is on one file system",
      );
    default:
      return refusal("files/write-failed", path, `${cannot} (${code})`, "check the disk and the name, then try again");
  }
}
