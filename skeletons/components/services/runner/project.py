"""The plan that Nix wrote, and the folder in which the services keep their files."""

import contextlib
import fcntl
import functools
import json
import os
import sys
from pathlib import Path

LOOPBACK = "127.0.0.1"


class Failure(Exception):
    """A problem to show without a traceback."""


def say(text):
    # A terminal that has closed must not keep the services from stopping.
    with contextlib.suppress(OSError):
        print(text, file=sys.stderr, flush=True)


class Project:
    def __init__(self, plan_file, root):
        self.plan_file = plan_file
        self.plan = json.loads(Path(plan_file).read_bytes())
        self.services = self.plan["services"]
        self.file = self.plan["file"]
        if root:
            self.root = Path(root)

    def find_root(self):
        """The nearest flake, passing over those in between that have no services."""
        flakes = [folder for folder in (Path.cwd(), *Path.cwd().parents) if (folder / "flake.nix").is_file()]
        ours = [folder for folder in flakes if (folder / self.file).exists()]
        return next(iter(ours + flakes), None)

    @functools.cached_property
    def root(self):
        found = self.find_root()
        if found is None:
            raise Failure("there is no flake.nix here or above. Run this inside the project.")
        return found

    @functools.cached_property
    def folder(self):
        return self.root / self.plan["dataDir"]

    def data(self, name):
        return self.folder / "data" / name

    def log(self, name):
        return self.folder / "logs" / f"{name}.log"

    @property
    def run(self):
        return self.folder / "run"

    def own_command(self, *arguments):
        """The words that start this program again, for the same plan."""
        return [sys.executable, "-BEs", os.path.dirname(__file__), self.plan_file, *map(str, arguments)]

    def environment(self, name=None):
        """The caller's variables with the connection variables, and with those of one service."""
        service = self.services.get(name, {})
        path = [service.get("path"), self.plan["path"], os.environ.get("PATH")]
        own = {"SERVICE_DATA": str(self.data(name)), **service.get("env", {})} if name else {}
        return {**os.environ, **self.plan["env"], "PATH": os.pathsep.join(filter(None, path)), **own}

    def check_names(self, names):
        for name in names:
            if name not in self.services:
                raise Failure(f"`{name}` is not a service. {self.file} has: {', '.join(self.services) or 'none'}.")

    def in_order(self, names=()):
        """These services, or all, each after those that it depends on."""
        ordered = []

        def visit(name, trail):
            if name in trail:
                raise Failure(f"{self.file}: `dependsOn` goes round in a circle: {' -> '.join([*trail, name])}")
            self.check_names([name])
            if name not in ordered:
                for dependency in self.services[name].get("dependsOn", []):
                    visit(dependency, [*trail, name])
                ordered.append(name)

        for name in names or self.services:
            visit(name, [])
        return ordered

    def make_folder(self):
        self.folder.mkdir(parents=True, exist_ok=True)
        # `reset` empties data/, so a folder that is someone else's must never be taken over.
        found = set(os.listdir(self.folder)) - {".gitignore", ".DS_Store"}
        if found and not self.run.is_dir():
            raise Failure(f"{self.folder} holds other files. Set `dataDir` in {self.file} to a folder of its own.")
        for part in ("run", "data", "logs"):
            (self.folder / part).mkdir(exist_ok=True)
        if not (self.folder / ".gitignore").exists():
            (self.folder / ".gitignore").write_text("*\n")

    @contextlib.contextmanager
    def locked(self):
        """Lets one command at a time start or stop the services."""
        self.make_folder()
        with open(self.run / "lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield


def print_root(project):
    print(project.find_root() or "")
