"""What supervisord runs for each service.

supervisord alone would leave orphans: the children of a service that dies, and every service if it is killed itself.
"""

import json
import os
import signal
import time
from pathlib import Path

from kinds import service_of
from pid_file import PidFile, signal_group, wait_until


def keep(project, name):
    # supervisord's own environment is not the caller's: nixpkgs wraps it.
    handed_over = json.loads(Path(os.environ["SERVICES_HANDOVER"]).read_bytes())
    os.environ.clear()
    os.environ.update(handed_over["env"])
    project.root, project.folder = Path(handed_over["root"]), Path(handed_over["folder"])

    asked_to_stop = []
    signal.signal(signal.SIGTERM, lambda *_: asked_to_stop.append(True))
    supervisor = os.getppid()
    service = service_of(project, name)
    pid_file = PidFile(project.run / f"service-{name}")
    child = service.spawn(pid_file)

    patience = service.stop_timeout
    while child.poll() is None and not asked_to_stop and os.getppid() == supervisor:
        if not pid_file.path.exists():
            # The folder was deleted, as by `git clean`, so `services down` could no longer find anything.
            os.kill(supervisor, signal.SIGTERM)
            # There is no data left to save, and Redis would refuse to stop until it has saved it.
            patience = 1
            break
        time.sleep(0.1)

    signal_group(child.pid, service.stop_signal)
    deadline = time.monotonic() + patience
    wait_until(lambda: child.poll() is not None, patience)
    pid_file.signal_strays(signal.SIGTERM)
    wait_until(lambda: pid_file.pid() is None, deadline - time.monotonic())
    signal_group(child.pid, signal.SIGKILL)
    pid_file.signal_strays(signal.SIGKILL)
    status = child.wait()
    return status if status >= 0 else 128 - status
