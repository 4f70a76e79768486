"""The kinds of service. PostgreSQL has a file of its own."""

import http.client
import os
import socket
import subprocess

from pid_file import PidFile
from postgres import Postgres
from project import LOOPBACK
from service import Service, accepts_connections


class Redis(Service):
    def spawn(self, pid_file):
        # Since 7.2 it exits when the locale is one that its C library cannot load, as is common outside NixOS.
        return pid_file.spawn(self.settings["arguments"], cwd=self.data, env={**os.environ, "LC_ALL": "C"})

    def is_ready(self):
        try:
            with socket.create_connection((LOOPBACK, self.port), timeout=1) as connection:
                connection.sendall(b"PING\r\n")
                return connection.recv(64).startswith((b"+PONG", b"-NOAUTH"))
        except OSError:
            return False


class Process(Service):
    def run_bash(self, pid_file, code, **options):
        command = [self.project.plan["bash"], "-e", "-c", code, self.name]
        folder = self.project.root / self.settings["directory"]
        return pid_file.spawn(command, cwd=folder, env=self.project.environment(self.name), **options)

    def spawn(self, pid_file):
        return self.run_bash(pid_file, self.settings["command"])

    def is_ready(self):
        ready = self.settings["ready"]
        return (
            (self.port is None or accepts_connections(self.port))
            and (ready["http"] is None or self.answers(ready["http"]))
            and (ready["command"] is None or self.succeeds(ready["command"]))
        )

    def answers(self, path):
        connection = http.client.HTTPConnection(LOOPBACK, self.port, timeout=5)
        try:
            connection.request("GET", path)
            return connection.getresponse().status < 400
        except (OSError, http.client.HTTPException):
            return False
        finally:
            connection.close()

    def succeeds(self, code):
        pid_file = PidFile(self.project.run / "service-.probe")
        try:
            probe = self.run_bash(pid_file, code, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            return probe.wait(self.settings["timeout"]) == 0
        except subprocess.TimeoutExpired:
            return False
        finally:
            pid_file.stop(patience=0)


def service_of(project, name):
    kinds = {"postgres": Postgres, "redis": Redis, "process": Process}
    return kinds[project.services[name]["kind"]](project, name)
