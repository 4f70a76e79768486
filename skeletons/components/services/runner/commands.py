"""The command `services`."""

import argparse
import shlex
import shutil

import holders
import lifecycle
import logs
from pid_file import PidFile
from project import LOOPBACK, say
from supervisord import Supervisord


def up(project, options):
    """start the services and wait until they are ready"""
    with project.locked():
        holders.forget_stale_pin(project)
        if not lifecycle.start(project, options.names):
            say("The services are up already" if project.services else f"{project.file} has no services")
        # Inside a shell with `autoStart`, they still end with the last shell.
        if not holders.is_held(project, "shell"):
            holders.pin(project).touch()


def down(project, options):
    """stop the services and keep their data"""
    with project.locked():
        lifecycle.stop(project, options.names or None)


def restart(project, options):
    """stop the services and start them again"""
    down(project, options)
    up(project, options)


def reset(project, options):
    """stop the services and delete their data and logs"""
    with project.locked():
        lifecycle.stop(project, options.names or None)
        for name in options.names or [path.name for path in (project.folder / "data").iterdir() if path.is_dir()]:
            if project.data(name).exists():
                shutil.rmtree(project.data(name))
            if project.log(name).exists():
                # supervisord may still have the file open.
                project.log(name).write_bytes(b"")
            say(f"Deleted the data of {name}")


def status(project, options):
    """show what runs; exit with 0 if all is up, 1 if a service has died, and otherwise 3"""
    supervisord = Supervisord(project)
    known = supervisord.processes()
    names = options.names or project.in_order()
    states = {name: lifecycle.state_of(project, name, known.get(name)) for name in names}
    for name, state in states.items():
        port, pid = project.services[name]["port"], PidFile(project.run / f"service-{name}").pid()
        details = [port and f"{LOOPBACK}:{port}", pid and f"pid {pid}"] if state == "running" else []
        print("  ".join([name.ljust(max(map(len, names))), state, *filter(None, details)]), flush=True)
    if known and not supervisord.is_current():
        say(f"They were started from another version of {project.file}. `services up` restarts them.")
    dead = [name for name, state in states.items() if state == "died"]
    for name in dead:
        say(f"error: {lifecycle.obituary(project, name, known[name])}")
    if dead:
        return 1
    return 3 if "stopped" in states.values() else 0


def show_logs(project, options):
    """print the end of the logs"""
    logs.show(project, options.names or project.in_order(), max(options.lines, 0), options.follow)


def env(project, _):
    """print the connection variables, for `eval`"""
    for name, value in project.plan["env"].items():
        print(f"export {name}={shlex.quote(value)}")


def services(project, *arguments):
    parser = argparse.ArgumentParser(prog="services", description=f"Run the services of {project.file}.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    actions = {"up": up, "down": down, "restart": restart, "status": status, "logs": show_logs, "reset": reset, "env": env}
    for name, action in actions.items():
        command = commands.add_parser(name, help=action.__doc__, description=action.__doc__)
        command.set_defaults(action=action, names=[])
        if action is not env:
            command.add_argument("names", nargs="*", metavar="SERVICE", help="only these")
        if action is show_logs:
            command.add_argument("-f", "--follow", action="store_true", help="keep printing new lines")
            command.add_argument("-n", "--lines", type=int, default=100, help="how many lines of each log")
    if not arguments:
        parser.print_help()
        return 2
    options = parser.parse_args(arguments)
    project.check_names(options.names)
    return options.action(project, options)
