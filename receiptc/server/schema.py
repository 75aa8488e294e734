"""The tables, and their version.

A database that a release wrote must open whole in every later one. So a change here raises `VERSION`, and adds the
step from the version before to `_MIGRATIONS`. Times are seconds since 1970, by the database's clock.
"""

import secrets
from collections.abc import Callable

from sqlalchemy import (
    JSON,
    BigInteger,
    Column,
    Connection,
    Double,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    insert,
    inspect,
    select,
    update,
)

from receiptc.core.errors import ReceiptError

VERSION = 1
# Each step brings a database from the version of its key to the next.
_MIGRATIONS: dict[int, Callable[[Connection], None]] = {}

_TABLES = MetaData()

about = Table(
    "receiptc_schema",
    _TABLES,
    Column("version", Integer, nullable=False),
    # Signs the nonces of Digest logins, so that one server accepts those of another.
    Column("secret", Text, nullable=False),
)

devices = Table(
    "receiptc_devices",
    _TABLES,
    Column("name", Text, primary_key=True),
    Column("state", Text, nullable=False, default="unknown"),
    Column("detail", Text, nullable=False, default=""),
    Column("checked_at", Double),
    # The server that may talk to the printer, and until when. A polling printer has no holder, and `held_until`
    # is when it last said that it was still printing.
    Column("holder", Text),
    Column("held_until", Double),
    # For a polling printer: the tickets that it was last offered and last given, and when it last confirmed one.
    Column("offered", Text),
    Column("fetched", Text),
    Column("confirmed_at", Double),
)

jobs = Table(
    "receiptc_jobs",
    _TABLES,
    # The order of printing. SQLite counts up only a plain INTEGER.
    Column("number", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("device", Text, nullable=False),
    Column("template", Text, nullable=False),
    Column("printer", Text, nullable=False),
    Column("profile_key", Text, nullable=False),
    Column("state", Text, nullable=False),
    Column("detail", Text, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("size", Integer, nullable=False),
    Column("reprint_of", Text),
    Column("idempotency_key", Text, unique=True),
    Column("fingerprint", Text),
    Column("created_at", Double, nullable=False),
    Column("updated_at", Double, nullable=False),
    Column("erased_at", Double),
    Column("warnings", JSON, nullable=False),
    Column("content", LargeBinary),
    Index("receiptc_jobs_waiting", "state", "device", "number"),
    Index("receiptc_jobs_aging", "erased_at", "updated_at"),
)


def prepare(connection: Connection) -> str:
    """Makes the tables, or brings them up to this version. Returns the database's secret."""
    if not inspect(connection).has_table(about.name):
        _TABLES.create_all(connection)
        connection.execute(insert(about).values(version=VERSION, secret=secrets.token_hex(32)))
    version = connection.execute(select(about.c.version)).scalar_one()
    if version > VERSION:
        raise ReceiptError(
            f"the database has version {version} of the schema, and this receiptc knows only up to {VERSION}",
            hint="use a newer receiptc; the database was not changed",
        )
    for step in range(version, VERSION):
        _MIGRATIONS[step](connection)
        connection.execute(update(about).values(version=step + 1))
    return str(connection.execute(select(about.c.secret)).scalar_one())
