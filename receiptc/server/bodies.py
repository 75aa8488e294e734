"""Reads a request's body within limits."""

import asyncio

from starlette.requests import ClientDisconnect, Request

from receiptc.server.refusals import Refusal

LARGEST_POLL = 64_000
_SECONDS = 30


async def read_body(request: Request, most: int, hint: str = "") -> bytes:
    """The whole body. Of one that has more than `most` bytes, no more than that is kept."""
    body = bytearray()
    size = 0
    try:
        async with asyncio.timeout(_SECONDS):
            # The rest is read and dropped, since a caller that is still writing would not get the refusal.
            async for part in request.stream():
                size += len(part)
                if size <= most:
                    body += part
    except (TimeoutError, ClientDisconnect):
        if size <= most:
            raise Refusal(408, "the body did not arrive whole", headers={"Connection": "close"}) from None
    if size > most:
        raise Refusal(413, f"the body is larger than {most:,} bytes", hint, {"Connection": "close"})
    return bytes(body)
