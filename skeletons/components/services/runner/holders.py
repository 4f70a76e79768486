"""Who needs the services: shells with `autoStart`, `with-services`, and a `services up` until its `down`.

They stop when the last holder has gone. Each holder has a watcher, which lets go for one that ends without a word.
"""

import os
import subprocess
import time
from pathlib import Path

import lifecycle
from pid_file import PidFile
from supervisord import Supervisord


def pin(project):
    return project.run / "pinned"


def watcher(project, kind, pid):
    return PidFile(project.run / f"holder-{kind}-{pid}")


def is_held(project, kind="*"):
    return any(PidFile(path).pid() for path in project.run.glob(f"holder-{kind}-*"))


def forget_stale_pin(project):
    if not Supervisord(project).is_running():
        pin(project).unlink(missing_ok=True)


def hold(project, kind, pid):
    with project.locked():
        forget_stale_pin(project)
        own = watcher(project, kind, pid)
        own.stop()
        command = project.own_command(project.root, "watch", kind, pid, project.folder)
        own.spawn(command, cwd="/", stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            lifecycle.start(project)
        except BaseException:
            own.stop()
            raise


def release(project, kind, pid):
    if not project.run.is_dir():
        return
    with project.locked():
        own = watcher(project, kind, pid)
        if own.pid() == os.getpid():
            own.path.unlink()
        else:
            own.stop()
        if not is_held(project) and not pin(project).exists():
            lifecycle.stop(project, quietly=not Supervisord(project).is_running())


def is_alive(pid):
    try:
        os.kill(pid, 0)
    except (ProcessLookupError, PermissionError):
        return False
    return True


def watch(project, kind, pid, folder):
    project.folder = Path(folder)
    while is_alive(int(pid)):
        time.sleep(0.2)
    release(project, kind, pid)


def enter_shell(project, pid):
    hold(project, "shell", pid)


def leave_shell(project, pid):
    release(project, "shell", pid)
