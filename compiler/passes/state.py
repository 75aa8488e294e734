"""Sends only the settings that change, each change in its cheapest spelling."""

from functools import lru_cache

from receiptc.compiler.costs import CostModel
from receiptc.compiler.ir import Program, Raw
from receiptc.compiler.style import Style


def run(program: Program, costs: CostModel) -> Program:
    # ESC ! underlines with the thickness last chosen, which is known only if the job never changes it.
    thin = all(style.traits.underline < 2 for style in program.styles) and not any(
        type(op) is Raw for op in program.ops
    )
    return program._replace(restyles=_restyles(costs, thin))


def cost_of(names: tuple[str, ...], style: Style, costs: CostModel) -> float:
    spellings = [costs.setting(name, style) for name in names]
    return sum(float("inf") if spelling is None else len(spelling) for spelling in spellings)


class _Restyles(dict[tuple[Style, Style], tuple[str, ...]]):
    """Works each change out when it is first asked for."""

    def __init__(self, costs: CostModel, thin_underline: bool) -> None:
        self.costs = costs
        self.thin_underline = thin_underline

    def __missing__(self, change: tuple[Style, Style]) -> tuple[str, ...]:
        old, new = change
        before, wanted = old.settings, new.settings
        options = [tuple(name for name in self.costs.settings if before[name] != wanted[name])]
        if (effect := self.costs.modes_effect(new)) is not None:
            after = (
                before | dict(effect) | ({} if self.thin_underline or not new.traits.underline else {"underline": None})
            )
            options.append(("modes", *(name for name in self.costs.settings if after[name] != wanted[name])))
        if len(self) > 10_000:
            self.clear()
        best = self[change] = min(options, key=lambda names: cost_of(names, new, self.costs))
        return best


_restyles = lru_cache(maxsize=128)(_Restyles)
