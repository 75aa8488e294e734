"""Letters that are deeper than their line keep what tells them apart."""

import pytest
from support import printed


def blots_in(text, attributes):
    """How many patches of ink do not touch each other."""
    rows = printed(f'text "{text}" {attributes}', "generic-58").planes()[0].bits()
    ink = {(x, y) for y, row in enumerate(rows) for x, dot in enumerate(row) if dot == "1"}
    count = 0
    while ink:
        count += 1
        waiting = [ink.pop()]
        while waiting:
            x, y = waiting.pop()
            touching = ink & {(x + across, y + down) for across in (-1, 0, 1) for down in (-1, 0, 1)}
            ink -= touching
            waiting += touching
    return count


@pytest.mark.parametrize("attributes", ["", "bold", "font=small"])
@pytest.mark.parametrize("stem", ["عل", "نقد", "الباق"])
def test_the_dots_under_a_final_yeh_stand_free(stem, attributes):
    assert blots_in(f"{stem}\u064a", attributes) > blots_in(f"{stem}\u0649", attributes)
