"""`dataclass` for the modules that every process loads.

The standard decorator compiles several methods for each class at import, which for our hundred classes takes longer
than compiling a receipt. This one makes the same classes, and has the standard one write each method at its first call.
"""

import dataclasses
from collections.abc import Callable
from typing import Any, TypeVar, dataclass_transform

Record = TypeVar("Record")


@dataclass_transform(field_specifiers=(dataclasses.field,))
def dataclass(
    *, eq: bool = True, frozen: bool = False, kw_only: bool = False, slots: bool = False
) -> Callable[[type[Record]], type[Record]]:
    """The options are those of `dataclasses.dataclass`."""

    def without_methods(cls: type, slots: bool, init: bool = False, repr: bool = False, eq: bool = False) -> Any:
        # A class without a docstring would get one from its signature, which is slow to find.
        cls.__doc__ = cls.__doc__ or cls.__name__
        return dataclasses.dataclass(cls, init=init, repr=repr, eq=eq, frozen=frozen, kw_only=kw_only, slots=slots)

    def add_method(cls: type, name: str, option: str) -> None:
        def first_call(self: Any, /, *arguments: Any, **named: Any) -> Any:
            # A subclass has the same fields, so the method that is written for it fits.
            # Slots matter to it only if a field is no parameter, and making them takes time.
            has_slots = slots and not all(field.init for field in dataclasses.fields(cls))
            subclass = without_methods(type(cls.__name__, (cls,), {}), has_slots, **{option: True})
            method = vars(subclass)[name]
            setattr(cls, name, method)
            return method(self, *arguments, **named)

        if name not in vars(cls):
            setattr(cls, name, first_call)

    def decorate(plain_class: type[Record]) -> type[Record]:
        cls: type[Record] = without_methods(plain_class, slots)
        add_method(cls, "__init__", "init")
        add_method(cls, "__repr__", "repr")
        if eq:
            add_method(cls, "__eq__", "eq")
            if frozen:
                add_method(cls, "__hash__", "eq")
            elif "__hash__" not in vars(cls):
                cls.__hash__ = None  # type: ignore[assignment]
        return cls

    return decorate
