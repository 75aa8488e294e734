"""One library in a process of its own: NAME [LOGO]. For each line of orders it answers with their times."""

import contextlib
import json
import sys
from pathlib import Path
from time import perf_counter


def with_receiptc(logo):
    import receiptc

    template = receiptc.load(Path(__file__).parent / "workloads" / ("cafe.rcpt" if logo else "grocery.rcpt"))
    return lambda order: bytes(template.compile(order, "wincor-th180"))


def with_escpos(logo):
    from peers.with_escpos import receipt
    from PIL import Image

    image = logo and Image.open(logo).copy()
    return lambda order: receipt(order, image)


def main(name, logo=None):
    receipt = (with_receiptc if name == "receiptc" else with_escpos)(logo)
    for line in sys.stdin:
        seconds = []
        # python-escpos prints notes about barcodes.
        with contextlib.redirect_stdout(None):
            for order in json.loads(line):
                start = perf_counter()
                size = len(receipt(order))
                seconds.append(perf_counter() - start)
        print(json.dumps({"bytes": size, "seconds": seconds}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
