import pytest
from support import EXAMPLES

from receiptc.authoring.draft import Draft

DATA = {
    "shop": {"name": "Corner", "address": {"city": "Leeds"}},
    "items": [{"name": "Tea", "price": 2, "extras": [{"label": "Milk"}]}, {"name": "Pie", "price": 3, "note": None}],
}


@pytest.fixture
def at():
    """Gives a draft beside the examples, and the position of the mark ¦ in it."""

    def draft_and_position(marked, data=DATA):
        draft = Draft(marked.replace("¦", ""), str(EXAMPLES / "draft.rcpt"), data)
        return draft, draft.position(marked.index("¦"))

    return draft_and_position
