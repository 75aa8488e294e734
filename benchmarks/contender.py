"""One library in a process of its own: `receiptc CASE` or `python-escpos [LOGO]`.

For each line of orders it answers with their times.
"""

import contextlib
import json
import sys
from time import perf_counter


def with_receiptc(case):
    from cases import CASES, compiler_for

    compile_order = compiler_for(CASES[case])
    return lambda order: bytes(compile_order(order))


def with_escpos(logo):
    from peers.with_escpos import receipt
    from PIL import Image

    image = logo and Image.open(logo).copy()
    return lambda order: receipt(order, image)


def main(name, argument=None):
    receipt = (with_receiptc if name == "receiptc" else with_escpos)(argument)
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
