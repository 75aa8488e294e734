"""Our `dataclass` gives the classes that the standard one does."""

import dataclasses

import pytest

from receiptc.core import lazy_dataclasses

pytestmark = pytest.mark.parametrize("dataclass", [dataclasses.dataclass, lazy_dataclasses.dataclass])


@pytest.mark.parametrize("slots", [False, True])
def test_fields_defaults_and_inheritance(dataclass, slots):
    @dataclass(slots=slots)
    class Item:
        name: str
        notes: list = dataclasses.field(default_factory=list)

    @dataclass(slots=slots)
    class Priced(Item):
        price: int = 0
        sold: bool = dataclasses.field(default=False, init=False, repr=False)

    tea = Priced("Tea", price=2)
    assert repr(tea).endswith("Priced(name='Tea', notes=[], price=2)")
    assert dataclasses.replace(tea, price=3) == Priced("Tea", [], 3) != tea
    assert tea.sold is False
    assert Item("Tea") != Priced("Tea")
    assert Item("a").notes is not Item("a").notes
    assert hasattr(tea, "__dict__") != slots
    with pytest.raises(TypeError, match="unhashable"):
        hash(tea)
    with pytest.raises(TypeError, match="name"):
        Item()


def test_a_frozen_class_hashes_by_its_fields(dataclass):
    @dataclass(frozen=True, slots=True)
    class Size:
        width: int

    assert {Size(1): "found"}[Size(1)] == "found"
    with pytest.raises(dataclasses.FrozenInstanceError):
        Size(1).width = 2


def test_options_and_own_methods_are_kept(dataclass):
    @dataclass(eq=False, kw_only=True)
    class Look:
        bold: bool = False

        def __post_init__(self):
            self.weight = 700 if self.bold else 400

        def __repr__(self):
            return "a look"

    assert len({Look(), Look()}) == 2
    assert (repr(Look()), Look(bold=True).weight) == ("a look", 700)
    with pytest.raises(TypeError, match="positional"):
        Look(True)
