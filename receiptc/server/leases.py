"""Which server may talk to a printer.

A server holds a device while it asks for status or sends one job, and keeps renewing that lease. When a lease has run
out its server is taken for dead, and the job that it was sending for incomplete.
"""

import secrets

from sqlalchemy import update

from receiptc.server.database import Database
from receiptc.server.queues import Queue
from receiptc.server.schema import devices

LEASE_SECONDS = 10.0


class Leases:
    """The leases of one run of one server."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._holder = secrets.token_hex(8)

    def take(self, queue: Queue) -> bool:
        """False if a living server holds the device. In SQLite, any other holder is an earlier run of this server."""
        device = queue.device
        is_foreign = device.holder not in (None, self._holder)
        if is_foreign and self._database.shared and (device.held_until or 0) > queue.now:
            return False
        if abandoned := queue.sending():
            queue.move(abandoned, "incomplete", "the server stopped or failed while sending it; look at the paper")
        queue.change_device(holder=self._holder, held_until=queue.now + LEASE_SECONDS)
        return True

    def holds(self, queue: Queue) -> bool:
        return queue.device.holder == self._holder

    def release(self, queue: Queue) -> None:
        if self.holds(queue):
            queue.change_device(holder=None, held_until=None)

    def renew_all(self) -> None:
        with self._database.writing() as connection:
            until = self._database.now(connection) + LEASE_SECONDS
            connection.execute(update(devices).where(devices.c.holder == self._holder).values(held_until=until))
