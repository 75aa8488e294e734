"""The work that no request asks for: keeping a sender for each device, renewing leases, and deleting old jobs."""

import logging
import time
from threading import Event, Thread

from sqlalchemy.exc import SQLAlchemyError

from receiptc.server.database import cause_of
from receiptc.server.leases import LEASE_SECONDS, Leases
from receiptc.server.polling import give_up_if_overdue
from receiptc.server.senders import Sender
from receiptc.server.settings import Settings
from receiptc.server.shop import Shop
from receiptc.server.store import Store

ROUND_SECONDS = 0.5
_AGEING_SECONDS = 60.0
_FAREWELL_SECONDS = 30.0

_log = logging.getLogger(__name__)


class Dispatcher:
    """Works in a thread of its own, from `start` until `stop`."""

    def __init__(self, settings: Settings, shop: Shop, store: Store) -> None:
        self._settings = settings
        self._shop = shop
        self._store = store
        self._leases = Leases(store.database)
        self._senders: dict[str, Sender] = {}
        self._next_renewal = 0.0
        self._next_ageing = 0.0
        self._taking_work = True
        self._stopped = Event()
        self._thread = Thread(target=self._run, name="dispatcher", daemon=True)

    def start(self) -> None:
        self._add_senders()
        self._thread.start()

    def wake(self, device: str) -> None:
        """Says that a device has a new job. Without this, it would be found in the next round."""
        if sender := self._senders.get(device):
            sender.wake()

    def stop(self) -> None:
        """Gives the jobs that are on their way some time to finish. Their leases are renewed meanwhile."""
        self._taking_work = False
        senders = list(self._senders.values())
        for sender in senders:
            sender.stop()
        deadline = time.monotonic() + _FAREWELL_SECONDS
        for sender in senders:
            sender.wait_until_stopped(deadline)
        self._stopped.set()
        self._thread.join(_FAREWELL_SECONDS)

    def _run(self) -> None:
        while not self._stopped.wait(ROUND_SECONDS):
            try:
                self._renew_leases()
                self._shop.refresh()
                self._add_senders()
                self._look_at_queues()
                self._erase_old_jobs()
            except SQLAlchemyError as error:
                _log.error("the database failed: %s", cause_of(error))
                self._stopped.wait(2)
            except Exception:
                _log.exception("a round of the dispatcher failed")
                self._stopped.wait(2)

    def _renew_leases(self) -> None:
        if self._store.database.shared and time.monotonic() >= self._next_renewal:
            self._leases.renew_all()
            self._next_renewal = time.monotonic() + LEASE_SECONDS / 5

    def _add_senders(self) -> None:
        for name, station in self._shop.stations.items():
            if self._taking_work and name not in self._senders and not station.device.polls:
                self._senders[name] = Sender(name, self._shop, self._store, self._leases)

    def _look_at_queues(self) -> None:
        """Finds the jobs that another server accepted or left behind, and those that a printer never confirmed."""
        stations = self._shop.stations
        for name in self._store.overview().waiting.keys() & stations.keys():
            if stations[name].device.polls:
                with self._store.queue(name) as queue:
                    give_up_if_overdue(queue, stations[name])
            else:
                self.wake(name)

    def _erase_old_jobs(self) -> None:
        if time.monotonic() >= self._next_ageing and not self._store.erase_old(self._settings.keep_days):
            self._next_ageing = time.monotonic() + _AGEING_SECONDS
