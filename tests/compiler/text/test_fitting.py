"""Letters that are deeper than their line keep what tells them apart."""

import pytest
from support import dots_of, pieces_in, printed


def blots_in(text, attributes):
    return pieces_in(dots_of(printed(f'text "{text}" {attributes}', "generic-58").planes()[0]))


@pytest.mark.parametrize("attributes", ["", "bold", "font=small"])
@pytest.mark.parametrize("stem", ["عل", "نقد", "الباق"])
def test_the_dots_under_a_final_yeh_stand_free(stem, attributes):
    assert blots_in(f"{stem}\u064a", attributes) > blots_in(f"{stem}\u0649", attributes)
