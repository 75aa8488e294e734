"""What the two protocols of polling printers share.

A job is `sending` from the moment that its bytes are handed out. Until the printer says what became of it, or its time
is up, the printer is offered nothing, not even that job again.
"""

from receiptc.server.queues import JobRecord, Queue
from receiptc.server.shop import Station


def hand_out(queue: Queue, job: JobRecord) -> JobRecord:
    """Records that the printer gets this job's bytes."""
    job = queue.start(job)
    queue.change_device(offered=None, fetched=job.ticket)
    return job


def give_up_if_overdue(queue: Queue, station: Station) -> JobRecord | None:
    """Returns the job that the printer is still busy with."""
    job = queue.sending()
    if job and queue.now > max(job.updated_at, queue.device.held_until or 0) + station.timeout:
        detail = f"the printer fetched it, but did not confirm it within {station.timeout:g} seconds; look at the paper"
        queue.move(job, "incomplete", detail)
        return None
    return job


def extend_time(queue: Queue) -> None:
    """The printer says that it is still printing, so its time starts again."""
    queue.change_device(held_until=queue.now)


def confirm(queue: Queue, job: JobRecord, printed: bool = True) -> None:
    """A confirmation counts even when it comes after the job was given up."""
    if job.state in ("sending", "incomplete"):
        queue.move(job, "printed" if printed else "sent")
