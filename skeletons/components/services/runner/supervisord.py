"""The project's one supervisord: starting it, talking to it and stopping it."""

import http.client
import json
import os
import shlex
import shutil
import socket
import subprocess
import tempfile
import xmlrpc.client
from pathlib import Path

from kinds import service_of
from pid_file import PidFile, wait_until
from project import Failure

# Paths are relative, or under %(here)s, because this format cannot quote the name of every folder.
SETTINGS = """
[supervisord]
nodaemon = true
logfile = run/supervisord.log
pidfile = %(here)s/pid
childlogdir = %(here)s
minfds = 64
[unix_http_server]
file = %(here)s/socket
[rpcinterface:supervisor]
supervisor.rpcinterface_factory = supervisor.rpcinterface:make_main_rpcinterface
"""

PROGRAM = """
[program:{name}]
command = {command}
priority = {priority}
autostart = false
autorestart = {restart}
startsecs = 0
stopwaitsecs = {patience}
redirect_stderr = true
stdout_logfile = logs/{name}.log
stdout_logfile_backups = 1
"""


class SocketTransport(xmlrpc.client.Transport):
    def __init__(self, path):
        super().__init__()
        self.path = path

    def make_connection(self, host):
        connection = http.client.HTTPConnection(host)
        connection.sock = socket.socket(socket.AF_UNIX)
        connection.sock.connect(str(self.path))
        return connection


class Supervisord:
    def __init__(self, project):
        self.project = project
        self.pid_file = PidFile(project.run / "supervisord")
        self.record = project.run / "supervisord.json"

    def is_running(self):
        return self.pid_file.pid() is not None

    def recorded(self, key):
        return json.loads(self.record.read_bytes())[key]

    def is_current(self):
        """False when it runs other settings, or has lost its socket to a cleaner of /tmp."""
        return self.recorded("plan") == self.project.plan_file and Path(self.recorded("private"), "socket").exists()

    def call(self, method, *arguments):
        transport = SocketTransport(Path(self.recorded("private"), "socket"))
        try:
            return getattr(xmlrpc.client.ServerProxy("http://localhost", transport).supervisor, method)(*arguments)
        except (OSError, http.client.HTTPException, xmlrpc.client.Error) as problem:
            raise Failure(f"supervisord failed ({problem}). Run `services down`, and start again.")

    def processes(self):
        """What supervisord knows of each service, by name."""
        return {info["name"]: info for info in self.call("getAllProcessInfo")} if self.is_running() else {}

    def program(self, priority, name):
        service = service_of(self.project, name)
        return PROGRAM.format(
            name=name,
            command=shlex.join(self.project.own_command("", "keep", name)),
            priority=priority,
            restart="unexpected" if service.settings.get("restart") else "false",
            patience=service.stop_timeout + 5,
        )

    def start(self):
        # It stops programs from the highest priority down, so dependencies go last.
        programs = [self.program(*entry) for entry in enumerate(self.project.in_order())]
        # A socket's path may have about 100 bytes, which rules out the project's folder and often TMPDIR.
        private = Path(tempfile.mkdtemp(prefix="services-", dir="/tmp" if os.access("/tmp", os.W_OK) else None))
        self.record.write_text(json.dumps({"plan": self.project.plan_file, "private": str(private)}))
        (private / "supervisord.conf").write_text(SETTINGS + "".join(programs))
        with open(self.project.run / "supervisord.errors", "w+") as errors:
            child = self.pid_file.spawn(
                [self.project.plan["supervisord"], "--configuration", private / "supervisord.conf"],
                cwd=self.project.folder,
                env={"SERVICES_HANDOVER": str(private / "handover.json")},
                stdout=subprocess.DEVNULL,
                stderr=errors,
            )
            # It writes that file once it listens.
            wait_until(lambda: (private / "pid").exists() or child.poll() is not None, 60)
            if not (private / "pid").exists():
                errors.seek(0)
                raise Failure(f"supervisord did not start:\n{errors.read()}")

    def start_service(self, name):
        private = Path(self.recorded("private"))
        handover = {"root": str(self.project.root), "folder": str(self.project.folder), "env": dict(os.environ)}
        (private / "handover.new").write_text(json.dumps(handover))
        (private / "handover.new").replace(private / "handover.json")
        self.call("startProcess", name, False)

    def stop_service(self, name):
        if self.processes().get(name, {}).get("pid"):
            self.call("stopProcess", name, True)
        PidFile(self.project.run / f"service-{name}").stop()

    def stop(self):
        """Stops everything, and what an earlier supervisord that was killed has left."""
        patience = sum(service_of(self.project, name).stop_timeout + 5 for name in self.project.services)
        self.pid_file.stop(patience=patience + 30)
        for path in self.project.run.glob("service-*"):
            PidFile(path).stop()
        if self.record.exists():
            private = Path(self.recorded("private"))
            if private.name.startswith("services-") and (private / "supervisord.conf").exists():
                shutil.rmtree(private, ignore_errors=True)
            self.record.unlink()
