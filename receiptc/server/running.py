"""Starts a server on its socket, and runs it until it is told to stop."""

import os
import socket
from contextlib import ExitStack, closing

import uvicorn

from receiptc.core.errors import ReceiptError
from receiptc.server.app import make_app
from receiptc.server.database import Database
from receiptc.server.gate import Gate
from receiptc.server.settings import Settings, is_loopback
from receiptc.server.shop import Shop
from receiptc.server.store import Store

_MOST_CONNECTIONS = 1000
_SECONDS_FOR_LAST_REQUESTS = 10


class Server:
    """Everything that can be wrong with the settings shows when this is made. From then on it listens at `url`."""

    def __init__(self, settings: Settings) -> None:
        if not (is_loopback(settings.host) or settings.token):
            raise ReceiptError(
                f"on {settings.host} other machines could print and read receipts, so the server needs a token",
                hint="put a long random one in the environment variable RECEIPTC_TOKEN",
            )
        with ExitStack() as opened:
            self._socket = opened.enter_context(_listen(settings.host, settings.port))
            database = opened.enter_context(closing(Database(settings.database, settings.folder)))
            self.store = Store(database)
            self.shop = Shop(settings, self.store)
            self.app = make_app(settings, self.shop, self.store)
            self._opened = opened.pop_all()

        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        self.url = f"http://{host}:{self._socket.getsockname()[1]}"
        config = uvicorn.Config(
            Gate(self.app, settings),
            lifespan="on",
            ws="none",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            limit_concurrency=_MOST_CONNECTIONS,
            timeout_graceful_shutdown=_SECONDS_FOR_LAST_REQUESTS,
        )
        self._uvicorn = uvicorn.Server(config)

    def run(self) -> None:
        """Returns after `stop`. In the main thread, SIGINT and SIGTERM stop it too."""
        with self._opened:
            self._uvicorn.run([self._socket])

    def stop(self) -> None:
        self._uvicorn.should_exit = True


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "the name is not known"
        raise ReceiptError(f"cannot listen on {host}:{port}: {cause}", hint="choose another with --listen") from None
    # Connections inherit this. Without it, an answer's body waits 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
