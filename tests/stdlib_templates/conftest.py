import json
from functools import cache

import pytest
from support import ROOT, TH180

import receiptc

FOLDER = ROOT / "stdlib_templates"


class Receipt:
    """One of the library's complete receipts."""

    def __init__(self, name):
        self.name = name
        self.source = (FOLDER / f"{name}.rcpt").read_text(encoding="utf-8")
        self.template = receiptc.loads(f'extends "std/{name}"')

    def sample(self, **changes):
        return json.loads((FOLDER / f"{self.name}.json").read_text(encoding="utf-8")) | changes

    def picture(self, data, printer=TH180):
        image = receiptc.render(self.template.compile(data, printer, strict=True))
        assert not image.info["diagnostics"]
        return image

    def text(self, data, printer=TH180):
        return self.picture(data, printer).info["text"]


@pytest.fixture(scope="session")
def library():
    return cache(Receipt)


@pytest.fixture(params=sorted(path.stem for path in FOLDER.glob("*.json")))
def receipt(request, library):
    return library(request.param)
