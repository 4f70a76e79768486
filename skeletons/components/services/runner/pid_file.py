"""Process ids that can be trusted after a crash or a reboot."""

import contextlib
import fcntl
import glob
import os
import signal
import stat
import subprocess
import time


def wait_until(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.03)
    return True


def signal_group(leader, number):
    # macOS refuses to signal a group of zombies.
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, number)


def writers_of(path):
    """The processes that have a file open for writing."""
    if not os.path.isdir("/proc/self/fd"):
        # macOS has lsof instead. It prints `pPID`, then `aMODE` for each descriptor.
        with contextlib.suppress(OSError):
            listing = subprocess.run(["/usr/sbin/lsof", "-Fpa", "--", path], capture_output=True, text=True).stdout
            yield from (int(part.split()[0]) for part in f"\n{listing}".split("\np") if "aw" in part.split())
        return
    for descriptor in glob.glob("/proc/[0-9]*/fd/*"):
        with contextlib.suppress(OSError):
            if os.readlink(descriptor) == path and os.lstat(descriptor).st_mode & stat.S_IWUSR:
                yield int(descriptor.split("/")[2])


class PidFile:
    """A process inherits a lock on its file. So the id counts only while it, or a child of it, lives."""

    def __init__(self, path):
        self.path = path

    def spawn(self, command, pass_fds=(), **options):
        """Starts a command in a session of its own, out of reach of the terminal's signals."""
        self.path.unlink(missing_ok=True)
        with open(self.path, "w") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            options.update(stdin=subprocess.DEVNULL, start_new_session=True, pass_fds=(file.fileno(), *pass_fds))
            child = subprocess.Popen(command, **options)
            file.write(str(child.pid))
        return child

    def pid(self):
        """None once the process has ended."""
        with contextlib.suppress(FileNotFoundError), open(self.path) as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return int(file.read() or 0) or None
        return None

    def signal_strays(self, number):
        """Reaches the descendants that have left the process group, as each connection to PostgreSQL does."""
        leader = self.pid()
        for pid in writers_of(os.path.realpath(self.path)) if leader else ():
            with contextlib.suppress(ProcessLookupError, PermissionError):
                if os.getpgid(pid) != leader:
                    os.kill(pid, number)

    def stop(self, number=signal.SIGTERM, patience=10):
        """Asks the process group to end, and kills what is left of it after `patience` seconds."""
        leader = self.pid()
        if leader is not None:
            signal_group(leader, number)
            wait_until(lambda: self.pid() is None, patience)
            signal_group(leader, signal.SIGKILL)
            self.signal_strays(signal.SIGKILL)
            wait_until(lambda: self.pid() is None, 2)
        self.path.unlink(missing_ok=True)
