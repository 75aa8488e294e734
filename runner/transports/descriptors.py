"""Waiting for a file descriptor, however high its number is."""

import select


def is_ready(descriptor: int, timeout: float, *, to_write: bool = False) -> bool:
    """Waits until the descriptor can be read, or written. False once the time is up."""
    readers, writers = ([], [descriptor]) if to_write else ([descriptor], [])
    try:
        return any(select.select(readers, writers, [], timeout))
    except ValueError:
        # select takes only numbers below 1,024. It comes first since Windows has no poll, and macOS none for devices.
        poller = select.poll()
        poller.register(descriptor, select.POLLOUT if to_write else select.POLLIN)
        return bool(poller.poll(timeout * 1000))
