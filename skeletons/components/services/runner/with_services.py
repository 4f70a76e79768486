"""The command `with-services`."""

import argparse
import os
import signal
import subprocess
import tempfile
from pathlib import Path

import holders
import lifecycle
from project import say
from supervisord import Supervisord


def run(project, command):
    try:
        child = subprocess.Popen(command, env=project.environment(), close_fds=False)
    except OSError as problem:
        say(f"error: cannot run {command[0]}: {problem.strerror}")
        return 127 if isinstance(problem, FileNotFoundError) else 126

    def pass_on(number, _):
        # A terminal has sent its Ctrl-C to the command too.
        if number != signal.SIGINT or not os.isatty(0):
            child.send_signal(number)

    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, pass_on)
    status = child.wait()
    return status if status >= 0 else 128 - status


def run_held(project, command):
    holders.hold(project, "command", os.getpid())
    try:
        status = run(project, command)
        for name, info in Supervisord(project).processes().items():
            if lifecycle.state_of(project, name, info) == "died":
                say(f"error: {lifecycle.obituary(project, name, info)}")
                status = status or 1
        return status
    finally:
        holders.release(project, "command", os.getpid())


def with_services(project, *arguments):
    parser = argparse.ArgumentParser(
        prog="with-services",
        usage="%(prog)s [--fresh] COMMAND [ARGUMENT ...]",
        description="Run a command with the services up, and stop them afterwards unless something else uses them.",
    )
    parser.add_argument("--fresh", action="store_true", help="use empty data in a temporary folder")
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    command = options.command[1:] if options.command[:1] == ["--"] else options.command
    if not command:
        parser.error("name the command to run")
    if not options.fresh:
        return run_held(project, command)
    with tempfile.TemporaryDirectory(prefix="services-data-") as folder:
        # A Nix build has no flake around it.
        if "root" not in vars(project):
            project.root = project.find_root() or Path.cwd()
        project.folder = Path(folder)
        return run_held(project, command)
