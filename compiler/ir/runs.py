"""The runs of a line: where each stands and in which style, apart from what it says.

What a receipt says is new each time, but its runs recur. So runs never change, and equal ones are one object. A pass
gives a line other runs, and can remember its answer for the next line that has the same.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.lazy_dataclasses import dataclass

# Text, or a strip: a small bitmap that stands in the line like a character.
Content: TypeAlias = str | Bitmap


class Move(NamedTuple):
    """The way to a run: a jump to `x`, a `skip` to the right or some tabs, then spaces in the run's style.

    A page also has baselines.
    """

    x: int | None = None
    tabs: int = 0
    spaces: int = 0
    baseline: int | None = None
    skip: int = 0


class StyleChange(NamedTuple):
    """The settings to send to reach `style`, by the names that the back end gives them."""

    style: Style
    names: tuple[str, ...]
    # Whether they follow the run's jump or tabs, so that the new style cannot mark the paper on the way.
    after_jump: bool = False


class Run(NamedTuple):
    """The place of some text in one style, or of a strip. The passes set `move` and `settings`."""

    x: int
    width: int
    style: Style
    is_strip: bool = False
    move: Move | None = None
    settings: StyleChange | None = None


class Runs(tuple[Run, ...]):
    """One or more runs from left to right. `runs_of` makes them, so that they can compare by identity."""

    __hash__ = object.__hash__
    __eq__ = object.__eq__
    __ne__ = object.__ne__

    def __init__(self, runs: Iterable[Run]) -> None:
        styles = {run.style for run in self}
        # The style of all the runs, if they have but one.
        self.only_style = styles.pop() if len(styles) == 1 else None
        self.has_strips = any(run.is_strip for run in self)
        self.solid_width = self._solid_width()

    def _solid_width(self) -> int:
        """The width of text that has no gap in it, and else 0."""
        width = 0
        for run in self:
            if run.is_strip or run.x != self[0].x + width:
                return 0
            width += run.width
        return width


def runs_of(runs: Iterable[Run]) -> Runs:
    """Equal runs give the same object, as long as they are among those that were asked for lately."""
    return _shared(tuple(runs))


_shared = lru_cache(maxsize=4096)(Runs)


@dataclass(slots=True)
class Span:
    """A run together with its content, for code that puts a line together or takes one apart."""

    x: int
    width: int
    content: Content
    style: Style

    @property
    def is_inked(self) -> bool:
        """Whether it marks the paper."""
        return self.style.shows_blanks or not isinstance(self.content, str) or bool(self.content.strip(" "))


def parted(spans: list[Span]) -> tuple[Runs, list[Content]]:
    """The runs of some spans, and their contents."""
    runs = runs_of([Run(span.x, span.width, span.style, type(span.content) is not str) for span in spans])
    return runs, [span.content for span in spans]
