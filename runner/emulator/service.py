"""What emulators of every kind share: they run until they are stopped."""

import contextlib
from collections.abc import Iterator
from threading import Thread
from typing import Self


class Service:
    stopping = False

    def serve(self) -> None:
        """Works until `stop` is called."""
        raise NotImplementedError

    def stop(self) -> None:
        """May be called from a signal handler."""
        self.stopping = True

    @contextlib.contextmanager
    def running(self) -> Iterator[Self]:
        """Serves in a thread for the length of a `with` block."""
        thread = Thread(target=self.serve, daemon=True)
        thread.start()
        try:
            yield self
        finally:
            self.stop()
            thread.join()
