"""Starting and stopping the services. The caller holds the project's lock."""

import time

from kinds import service_of
from logs import last_lines
from project import LOOPBACK, Failure, say
from supervisord import Supervisord

# How long a process with no check of its own must live to count as ready.
SETTLING_SECONDS = 1


def state_of(project, name, info):
    """One of running, done, died and stopped."""
    if info is None or info["statename"] == "STOPPED":
        return "stopped"
    if info["statename"] in ("STARTING", "RUNNING", "STOPPING"):
        return "running"
    is_one_shot = project.services.get(name, {}).get("oneShot")
    return "done" if is_one_shot and info["statename"] == "EXITED" and info["exitstatus"] == 0 else "died"


def with_log(project, name, problem, since=0):
    lines = last_lines(project.log(name), 15, since)
    quoted = "".join(f"\n  | {line}" for line in lines)
    return f"{problem}. Its log ends with:{quoted}" if lines else f"{problem}. It logged nothing."


def obituary(project, name, info, since=0):
    return with_log(project, name, f"{name} died with status {info['exitstatus']}", since)


def start_one(project, supervisord, name):
    service = service_of(project, name)
    supervisord.stop_service(name)
    service.check_port()
    service.prepare()
    log = project.log(name)
    since = log.stat().st_size if log.exists() else 0
    supervisord.start_service(name)

    began = time.monotonic()
    has_check = service.port is not None or any(service.settings["ready"].values())
    while True:
        waited = time.monotonic() - began
        is_ready = not service.one_shot and (service.is_ready() if has_check else waited > SETTLING_SECONDS)
        info = supervisord.call("getProcessInfo", name)
        state = state_of(project, name, info)
        # With `restart`, a process that has died may be running again already.
        if state == "died" or (state == "running" and info["exitstatus"] and info["stop"] > info["now"] - waited):
            raise Failure(obituary(project, name, info, since))
        if is_ready or state == "done":
            break
        timeout = service.settings["timeout"]
        if time.monotonic() - began > timeout and (has_check or service.one_shot):
            late = f"{name} was not {'done' if service.one_shot else 'ready'} after {timeout} s"
            raise Failure(with_log(project, name, f"{late} (`{service.option}.timeout`)", since))
        time.sleep(0.05)

    service.set_up()
    place = f" on {LOOPBACK}:{service.port}" if service.port else ""
    say(f"{name} is {'done' if service.one_shot else 'ready'}{place}")


def start(project, names=()):
    """Starts what is not running yet. If one fails, all that this call started is stopped again."""
    order = project.in_order(names)
    supervisord = Supervisord(project)
    if supervisord.is_running() and not supervisord.is_current():
        say(f"Restarting the services with the current {project.file}")
        supervisord.stop()
    is_first = not supervisord.is_running()
    started = []
    try:
        if is_first:
            supervisord.stop()
            supervisord.start()
        known = supervisord.processes()
        for name in order:
            if state_of(project, name, known[name]) in ("stopped", "died"):
                started.append(name)
                start_one(project, supervisord, name)
    except BaseException:
        if is_first:
            supervisord.stop()
        else:
            stop(project, started, quietly=True)
        raise
    return started


def stop(project, names=None, quietly=False):
    """Stops the named services, or all. supervisord goes with the last."""
    supervisord = Supervisord(project)
    was_running = supervisord.is_running()
    if names is not None:
        for name in reversed(project.in_order()):
            if name in names:
                supervisord.stop_service(name)
                if not quietly:
                    say(f"{name} is stopped")
        if any(info["pid"] for info in supervisord.processes().values()):
            return
    supervisord.stop()
    if names is None and not quietly:
        say("The services are stopped" if was_running else "The services were not running")
