"""PostgreSQL: its cluster, users, databases and extensions."""

import contextlib
import os
import pwd
import re
import shutil
import signal
import subprocess

from project import LOOPBACK, Failure
from service import Service


def identifier(name):
    return '"' + name.replace('"', '""') + '"'


def literal(text):
    return "NULL" if text is None else "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'"


def without_pg_variables():
    return {name: value for name, value in os.environ.items() if not name.startswith("PG")}


class Postgres(Service):
    # On SIGTERM it would wait for every client to leave.
    stop_signal = signal.SIGINT

    @property
    def unfinished(self):
        """There until the first set-up has succeeded. Nobody has been given such a cluster, so it is made anew."""
        return self.data / "unfinished"

    def program(self, name):
        return f"{self.settings['bin']}/{name}"

    @contextlib.contextmanager
    def as_server(self):
        """Gives the cluster's path and the options for a process that uses it. PostgreSQL refuses to run as root."""
        # On macOS the server aborts when the locale is left for the system to choose.
        options = {"cwd": "/", "env": {**without_pg_variables(), "LC_ALL": "C"}}
        if os.geteuid() != 0:
            yield f"{self.data}/cluster", options
            return
        try:
            if self.data.stat().st_uid == 0:
                nobody = pwd.getpwnam("nobody")
                os.chown(self.data, nobody.pw_uid, nobody.pw_gid)
        except (KeyError, OSError):
            raise Failure(f"PostgreSQL refuses root, and {self.data} cannot be given to `nobody`. Use another user.")
        owner = self.data.stat()
        # That user may not enter the folders above, such as /root, so it is handed the open folder.
        handle = os.open(self.data, os.O_RDONLY)
        folder = f"/proc/self/fd/{handle}" if os.path.isdir("/proc/self/fd") else self.data
        options.update(user=owner.st_uid, group=owner.st_gid, extra_groups=[], pass_fds=[handle])
        try:
            yield f"{folder}/cluster", options
        finally:
            os.close(handle)

    def run(self, purpose, command, **options):
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", **options)
        if done.returncode != 0:
            raise Failure(f"postgres could not {purpose}:\n{done.stderr.rstrip()}")
        return done.stdout

    def prepare(self):
        if self.unfinished.exists():
            shutil.rmtree(self.data)
        super().prepare()
        if (self.data / "cluster").exists():
            self.check_version()
            return
        self.unfinished.touch()
        with self.as_server() as (cluster, options):
            flags = ["--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"]
            self.run("create its data folder", [self.program("initdb"), *flags, cluster], **options)

    def check_version(self):
        written = (self.data / "cluster/PG_VERSION").read_text().strip()
        current = re.search(r"\d+", self.run("tell its version", [self.program("postgres"), "--version"]))[0]
        if written != current:
            raise Failure(
                f"the data is from PostgreSQL {written}, and this is {current}. To keep it, set "
                f"`postgres.version = {written};` in {self.project.file}. To delete it, run `services reset postgres`."
            )

    def spawn(self, pid_file):
        # No Unix socket: its path could be too long, and Nix cannot copy a folder that holds one.
        ours = {"listen_addresses": LOOPBACK, "port": self.port}
        settings = [*{"unix_socket_directories": "", **self.settings["settings"]}.items(), *ours.items()]
        flags = [word for name, value in settings for word in ("-c", f"{name}={value}")]
        with self.as_server() as (cluster, options):
            return pid_file.spawn([self.program("postgres"), "-D", cluster, *flags], **options)

    def client(self, name):
        return [self.program(name), "--host", LOOPBACK, "--port", str(self.port), "--username", "postgres"]

    def is_ready(self):
        return subprocess.run([*self.client("pg_isready"), "--quiet"], env=without_pg_variables()).returncode == 0

    def psql(self, purpose, database, *arguments, sql=""):
        command = [*self.client("psql"), "-XqAt", "--set=ON_ERROR_STOP=1", "--dbname", database, *arguments]
        return self.run(purpose, command, input=sql, cwd=self.project.root, env=without_pg_variables())

    def set_up(self):
        self.set_up_users()
        existing = self.psql("list databases", "postgres", sql="SELECT datname FROM pg_database").splitlines()
        databases = self.settings["databases"] or [{"name": "postgres", "owner": None, "initSql": []}]
        for database in databases:
            if database["name"] not in existing:
                self.create(database)
                continue
            self.equip(database)
            if self.unfinished.exists():
                self.run_files(database["name"], database["initSql"], database["owner"])
        if self.unfinished.exists():
            self.run_files(databases[0]["name"], self.settings["initSql"])
            self.unfinished.unlink()

    def set_up_users(self):
        existing = self.psql("list users", "postgres", sql="SELECT rolname FROM pg_roles").splitlines()
        for name, user in self.settings["users"].items():
            verb = "ALTER" if name in existing else "CREATE"
            rights = [
                "SUPERUSER" if user["superuser"] or name == "postgres" else "NOSUPERUSER",
                "CREATEDB" if user["createDatabases"] else "NOCREATEDB",
            ]
            sql = f"{verb} ROLE {identifier(name)} LOGIN {' '.join(rights)} PASSWORD {literal(user['password'])}"
            self.psql(f"set up the user {name}", "postgres", sql=sql)

    def create(self, database):
        name = database["name"]
        self.psql(f"create the database {name}", "postgres", sql=f"CREATE DATABASE {identifier(name)}")
        try:
            self.equip(database)
            self.run_files(name, database["initSql"], database["owner"])
        except BaseException:
            # Half made, it would pass for done at the next start.
            self.psql(f"drop the unfinished database {name}", "postgres", sql=f"DROP DATABASE {identifier(name)}")
            raise

    def equip(self, database):
        """Gives a database its owner and extensions. One with no owner is open to every user."""
        name, owner = database["name"], database["owner"]
        statements = [f"ALTER DATABASE {identifier(name)} OWNER TO {identifier(owner)}"] if owner else []
        for user in map(identifier, [owner] if owner else self.settings["users"]):
            statements += [
                f"GRANT ALL ON DATABASE {identifier(name)} TO {user}",
                f"SELECT format('GRANT ALL ON SCHEMA public TO %s', {literal(user)})"
                " FROM pg_namespace WHERE nspname = 'public' \\gexec\n",
                f"ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO {user}",
                f"ALTER DEFAULT PRIVILEGES GRANT ALL ON SEQUENCES TO {user}",
            ]
        for extension in map(identifier, self.settings["extensions"]):
            statements.append(f"CREATE EXTENSION IF NOT EXISTS {extension} CASCADE")
        self.psql(f"set up the database {name}", name, sql=";\n".join(statements))

    def run_files(self, database, files, user=None):
        for file in files:
            as_user = ["--username", user] if user else []
            self.psql(f"run `initSql` in {database}", database, *as_user, "--file", file)
