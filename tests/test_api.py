import gc
import json
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest
from support import EXAMPLES, PRINTERS, TH180

import receiptc

CAFE = json.loads((EXAMPLES / "cafe.json").read_bytes())
ORDERS = [CAFE | {"order": f"A{number}"} for number in range(12)]


def test_threads_share_a_template():
    template = receiptc.loads('receipt locale={{ l }}\nfor n in range(50):\n  row "Ж€ {{ n }}" "{{ (n * k) | money }}"')
    work = [({"k": k, "l": locale}, printer) for k, locale in enumerate(("de_DE", "en_IN")) for printer in PRINTERS]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda entry: bytes(template.compile(*entry)), work))
    assert together == [bytes(template.compile(*entry)) for entry in work]


def test_worker_processes_take_templates_and_return_jobs_and_errors():
    compile_order = partial(receiptc.load(EXAMPLES / "cafe.rcpt").compile, printer=TH180)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert list(map(bytes, pool.map(compile_order, ORDERS))) == [bytes(compile_order(order)) for order in ORDERS]
        error = pool.submit(compile_order, {}).exception()
    assert isinstance(error, receiptc.ReceiptError)
    assert error.location.line == 7


def test_an_error_placed_after_it_was_made_keeps_its_place_when_pickled():
    with pytest.raises(receiptc.ReceiptError) as caught:
        receiptc.loads('\nqr ""').compile(None, TH180)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_failing_custom_filter_is_an_error_at_its_place():
    with pytest.raises(receiptc.ReceiptError, match=r"<template>:1:10: .*KeyError") as caught:
        receiptc.loads('text "{{ 1 | name }}"', filters={"name": {}.__getitem__}).compile(None, TH180)
    assert isinstance(caught.value.__cause__, KeyError)


def test_a_job_knows_its_printer_and_files():
    job = receiptc.load(EXAMPLES / "cafe.rcpt").compile(CAFE, printer="star-sm:width=384")
    assert [path.name for path in job.files] == ["cafe.rcpt", "logo.png"]
    assert receiptc.render(job).width == receiptc.render(bytes(job), printer="generic-58").width == 384


@pytest.mark.parametrize("is_on", [True, False])
def test_compiling_leaves_the_garbage_collector_as_it_was(is_on):
    seen = []
    template = receiptc.loads(
        'text "{{ 1 | look }}" color=red', filters={"look": lambda _: seen.append(gc.isenabled()) or ""}
    )
    (gc.enable if is_on else gc.disable)()
    try:
        template.compile(None, "wincor-th180")
        with pytest.raises(receiptc.ReceiptError, match="one colour"):
            template.compile(None, "wincor-th180", strict=True)
        assert [*seen, gc.isenabled()] == [is_on] * 3
    finally:
        gc.enable()
