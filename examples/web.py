"""A WSGI handler: POST an order as JSON, and get the receipt's bytes. Run it with `python web.py`."""

import json
from pathlib import Path
from wsgiref.simple_server import make_server

import receiptc

# Loaded once, and shared by all requests and threads.
TEMPLATE = receiptc.load(Path(__file__).with_name("cafe.rcpt"))


def application(environ, start_response):
    try:
        order = json.loads(environ["wsgi.input"].read(int(environ.get("CONTENT_LENGTH") or 0)))
        job = TEMPLATE.compile(order, printer="epson-tm-t20")
    except (ValueError, receiptc.ReceiptError) as error:
        start_response("422 Unprocessable Content", [("Content-Type", "text/plain; charset=utf-8")])
        return [str(error).encode()]
    start_response("200 OK", [("Content-Type", "application/octet-stream")])
    return [bytes(job)]


if __name__ == "__main__":
    make_server("127.0.0.1", 8000, application).serve_forever()
