"""Reading the services' logs."""

import collections
import time


def last_lines(path, count, since=0):
    if not path.exists():
        return []
    with open(path, "rb") as log:
        log.seek(since)
        return [line.decode(errors="replace").rstrip() for line in collections.deque(log, count)]


def show(project, names, count, follow):
    width = max(map(len, names), default=0)

    def emit(name, line):
        print(f"{name:{width}} | {line}" if len(names) > 1 else line, flush=True)

    def size(name):
        return project.log(name).stat().st_size if project.log(name).exists() else 0

    shown = {}
    for name in names:
        for line in last_lines(project.log(name), count):
            emit(name, line)
        shown[name] = size(name)

    while follow:
        time.sleep(0.2)
        for name in names:
            now = size(name)
            if now != shown[name]:
                # A log that has shrunk was rotated or reset.
                for line in last_lines(project.log(name), None, shown[name] if now > shown[name] else 0):
                    emit(name, line)
                shown[name] = size(name)
