"""What every kind of service can do."""

import errno
import signal
import socket

from project import LOOPBACK, Failure


def accepts_connections(port):
    with socket.socket() as probe:
        probe.settimeout(1)
        return probe.connect_ex((LOOPBACK, port)) == 0


class Service:
    stop_signal = signal.SIGTERM

    def __init__(self, project, name):
        self.project = project
        self.name = name
        self.settings = project.services[name]
        self.data = project.data(name)
        self.port = self.settings["port"]
        self.one_shot = self.settings.get("oneShot", False)
        self.stop_timeout = self.settings.get("stopTimeout", 30)
        self.option = f"processes.{name}" if self.settings["kind"] == "process" else name

    def check_port(self):
        if self.port is None:
            return
        advice = f"set another `{self.option}.port` in {self.project.file}"
        with socket.socket() as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((LOOPBACK, self.port))
                is_taken = False
            except OSError as problem:
                is_taken = problem.errno == errno.EADDRINUSE
                if not is_taken:
                    raise Failure(f"{self.name} cannot use port {self.port} ({problem.strerror}): {advice}.")
        # macOS allows that bind beside a program that listens on every address.
        if is_taken or accepts_connections(self.port):
            raise Failure(f"{self.name} needs port {self.port}, which is taken. Stop what uses it, or {advice}.")

    def prepare(self):
        """Runs before it starts."""
        self.data.mkdir(exist_ok=True)

    def spawn(self, pid_file):
        """Starts it, and gives the process."""
        raise NotImplementedError

    def is_ready(self):
        raise NotImplementedError

    def set_up(self):
        """Runs once it is ready, before anything that depends on it."""
