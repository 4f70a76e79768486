"""Started by ../../services.nix as `runner PLAN ROOT ENTRY ARGUMENT...`. An empty ROOT is looked for."""

import importlib
import signal
import sys

from project import Failure, Project, say

ENTRIES = {
    "services": ("commands", "services"),
    "with-services": ("with_services", "with_services"),
    "print-root": ("project", "print_root"),
    "enter-shell": ("holders", "enter_shell"),
    "leave-shell": ("holders", "leave_shell"),
    "watch": ("holders", "watch"),
    "keep": ("keeper", "keep"),
}


def main(plan, root, entry, *arguments):
    # As an exception, a signal lets a start that is half done be undone.
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    module, function = ENTRIES[entry]
    try:
        return getattr(importlib.import_module(module), function)(Project(plan, root), *arguments)
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except (Failure, OSError) as problem:
        say(f"error: {problem}")
        return 1


sys.exit(main(*sys.argv[1:]))
