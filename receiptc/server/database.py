"""Opens SQLite or PostgreSQL, and hides how the two differ."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext
from pathlib import Path
from threading import Lock
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, func, make_url, select, text
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.extras import missing_extra
from receiptc.server import schema

_EXAMPLES = "give the path of an SQLite file, or a URL such as postgresql://user@host/name"
# Any number would do that all servers agree on.
_SCHEMA_LOCK = 0x72637074


class Database:
    """An open database with current tables. `shared` says whether other servers may be using it too."""

    def __init__(self, address: str, folder: Path) -> None:
        url = _url_of(address, folder)
        self.shared = url.get_backend_name() == "postgresql"
        # SQLite has one writer at a time. Threads that wait here take turns more fairly than in its own retries.
        self._one_writer: AbstractContextManager[object] = nullcontext() if self.shared else Lock()
        try:
            with ExitStack() as opened:
                self._engine = _postgres(url) if self.shared else _sqlite(url, opened)
                opened.callback(self._engine.dispose)
                with self.writing() as connection:
                    if self.shared:
                        connection.execute(select(func.pg_advisory_xact_lock(_SCHEMA_LOCK)))
                    self.secret = schema.prepare(connection)
                self._opened = opened.pop_all()
        except (SQLAlchemyError, sqlite3.Error, OSError) as error:
            place = url.render_as_string(hide_password=True) if self.shared else str(url.database)
            raise ReceiptError(f"cannot open the database: {cause_of(error)}", Location(place), _EXAMPLES) from None

    def close(self) -> None:
        self._opened.close()

    def reading(self) -> AbstractContextManager[Connection]:
        return self._engine.connect()

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction, which is on disk when the block ends."""
        with self._one_writer, self._engine.begin() as connection:
            yield connection

    def now(self, connection: Connection) -> float:
        """The one clock that all servers of this database go by."""
        if not self.shared:
            return time.time()
        return float(connection.execute(text("SELECT extract(epoch FROM clock_timestamp())")).scalar_one())

    def forget_deleted(self) -> None:
        """Empties SQLite's log, which would otherwise keep copies of what was deleted."""
        if not self.shared:
            with self._one_writer, closing(self._engine.raw_connection()) as connection:
                connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")


def cause_of(error: Exception) -> str:
    """A database's complaint in one line, without the statement and its values."""
    return str(getattr(error, "orig", None) or error).strip().partition("\n")[0]


def _url_of(address: str, folder: Path) -> URL:
    if not address:
        return URL.create("sqlite", database=str(_private_folder(folder) / "jobs.sqlite3"))
    try:
        url = make_url(address) if "://" in address else URL.create("sqlite", database=address)
    except (ArgumentError, ValueError):
        raise ReceiptError("the database's URL cannot be read", hint=_EXAMPLES) from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite":
        raise ReceiptError(f"jobs cannot be kept in '{url.get_backend_name()}'", hint=_EXAMPLES)
    if url.database in (None, "", ":memory:"):
        raise ReceiptError("a database in memory would lose the jobs when the server stops", hint=_EXAMPLES)
    return URL.create("sqlite", database=url.database)


def _private_folder(folder: Path) -> Path:
    private = folder / ".receiptc"
    try:
        if not private.exists():
            private.mkdir(mode=0o700)
            (private / ".gitignore").write_text("*\n")
    except OSError as error:
        raise ReceiptError(
            f"cannot make the folder for the jobs: {error.strerror}",
            Location(str(private)),
            "name a file elsewhere with --database",
        ) from None
    return private


def _sqlite(url: URL, opened: ExitStack) -> Engine:
    path = Path(str(url.database)).resolve()
    if not path.exists():
        # Receipts hold customers' data. SQLite gives its other files the same permissions.
        path.touch(mode=0o600)
    _lock_out_other_servers(path, opened)
    engine = create_engine(url, connect_args={"timeout": 10}, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, record: object) -> None:
        # Python's own transactions leave out CREATE TABLE, so a kill at the first start would leave half a schema.
        connection.isolation_level = None
        for setting in ("journal_mode=WAL", "synchronous=FULL", "secure_delete=ON"):
            connection.execute(f"PRAGMA {setting}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN")

    return engine


def _lock_out_other_servers(path: Path, opened: ExitStack) -> None:
    """An open transaction on a second file is a lock that works on every system, and ends with the process."""
    lock = opened.enter_context(closing(sqlite3.connect(f"{path}.lock", timeout=0, check_same_thread=False)))
    try:
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        raise ReceiptError(
            "another server is using this database",
            Location(str(path)),
            "stop it; several servers can share only a PostgreSQL database",
        ) from None


def _postgres(url: URL) -> Engine:
    try:
        engine = create_engine(
            url.set(query={"connect_timeout": "10", "tcp_user_timeout": "30000", **url.query}),
            isolation_level="READ COMMITTED",
            pool_pre_ping=True,
            hide_parameters=True,
        )
    except ImportError:
        raise missing_extra("postgres", "keeping jobs in PostgreSQL") from None

    @event.listens_for(engine, "connect")
    def configure(connection: Any, record: object) -> None:
        # A server that freezes inside a transaction must not keep a device's row locked against the others.
        connection.execute("SET idle_in_transaction_session_timeout = '20s'")
        connection.commit()

    return engine
