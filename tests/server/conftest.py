import contextlib
import os
import secrets

import pytest
from server.harness import Sink, ThreadServer, make_shop
from sqlalchemy import create_engine, make_url, text

from receiptc.server import compilers, dispatcher, senders


@pytest.fixture(scope="module", autouse=True)
def pace():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dispatcher, "ROUND_SECONDS", 0.2)
        patch.setattr(senders, "FIRST_RETRY_SECONDS", 0.02)
        # On a busy machine every compile is slow, and further processes would only make it busier.
        patch.setattr(compilers, "_SLOW_SECONDS", 60)
        yield


@pytest.fixture(scope="module")
def shared(pace, tmp_path_factory):
    """One server for most tests of a file, each of which adds devices and templates of its own."""
    folder = make_shop(tmp_path_factory.mktemp("shop"))
    settings = {"max_queue": 12, "max_body": 100_000, "allowed_origins": ("https://till.example",)}
    with contextlib.closing(ThreadServer(folder, allowed_hosts=("print.example",), **settings)) as server:
        yield server


@pytest.fixture
def closing():
    """Closes what it is given when the test ends."""
    with contextlib.ExitStack() as stack:
        yield lambda thing: stack.enter_context(contextlib.closing(thing))


@pytest.fixture
def sink(closing):
    return closing(Sink())


@pytest.fixture
def folder(tmp_path):
    return make_shop(tmp_path)


@pytest.fixture
def postgres():
    """The URL of an empty schema in a real PostgreSQL."""
    address = os.environ.get("RECEIPTC_TEST_POSTGRES")
    if not address:
        (pytest.fail if os.environ.get("RECEIPTC_TEST_EVERYTHING") else pytest.skip)("no RECEIPTC_TEST_POSTGRES")
    url, schema = make_url(address).set(drivername="postgresql+psycopg"), f"test_{secrets.token_hex(6)}"
    engine = create_engine(url, isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.execute(text(f"CREATE SCHEMA {schema}"))
        own = url.set(drivername="postgresql").update_query_dict({"options": f"-csearch_path={schema}"})
        yield own.render_as_string(hide_password=False)
        connection.execute(text(f"DROP SCHEMA {schema} CASCADE"))
    engine.dispose()
