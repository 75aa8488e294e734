"""Servers that are killed, stopped, or not alone."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from server.harness import PATIENCE, ProcessServer, Sink, ThreadServer, add_device, eventually
from sqlalchemy import text

# At 100 bytes a second this takes longer than any test.
ENDLESS = "word " * 5000


@pytest.mark.slow
def test_kill_loses_no_job_and_doubles_none(folder, sink, closing):
    off = closing(Sink())
    slow = add_device(folder, f"{sink.switch_on().url}?rate=100", check_status=False)
    waiting = add_device(folder, off.url, check_status=False)
    server = closing(ProcessServer(folder))
    interrupted, behind = server.print(slow, ENDLESS), server.print(slow, "behind")
    eventually(lambda: sink.words)
    accepted = server.print(waiting, "accepted", Idempotency_Key="key")
    server.close()

    off.switch_on()
    server = closing(ProcessServer(folder))
    assert server.print(waiting, "accepted", Idempotency_Key="key") == accepted
    assert [server.ending(job) for job in (interrupted, behind, accepted)] == ["incomplete", "sent", "sent"]
    assert (sink.words[1:], off.words) == (["behind"], ["accepted"])

    # Asked to stop, a server first finishes the job that it is sending.
    server.print(slow, "x" * 40)
    eventually(lambda: len(sink.words) == 3)
    server.process.terminate()
    server.process.wait(PATIENCE)
    assert sink.words[2] == "x" * 40


@pytest.mark.slow
def test_two_servers_share_postgresql(folder, postgres, closing):
    sinks = [closing(Sink()).switch_on() for _ in range(3)]
    devices = [add_device(folder, sink.url, check_status=False) for sink in sinks]
    slow_sink = closing(Sink()).switch_on()
    slow = add_device(folder, f"{slow_sink.url}?rate=100", check_status=False)

    doomed = closing(ProcessServer(folder, "--database", postgres))
    interrupted, behind = doomed.print(slow, ENDLESS), doomed.print(slow, "behind")
    eventually(lambda: slow_sink.words)
    survivor = closing(ThreadServer(folder, database=postgres))
    words = [str(number) for number in range(6)]

    def order_through_both(device):
        with ThreadPoolExecutor(2) as pool:
            for word in words:
                key = {"Idempotency_Key": f"{device}-{word}"}
                calls = [pool.submit(server.print, device, word, **key) for server in (doomed, survivor)]
                (job,) = {call.result() for call in calls}
        return survivor.ending(job)

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(order_through_both, devices)) == ["sent"] * 3
    assert [sink.words for sink in sinks] == [words] * 3
    assert (survivor.state(interrupted), survivor.state(behind)) == ("sending", "queued")

    doomed.close()
    # This stands for waiting until the dead server's lease has run out.
    with survivor.server.store.database.writing() as connection:
        connection.execute(text("UPDATE receiptc_devices SET held_until = 0"))
    assert (survivor.ending(interrupted), survivor.ending(behind)) == ("incomplete", "sent")
    assert slow_sink.words[1:] == ["behind"]
