"""Sends only the settings that change, each change in its cheapest spelling."""

from typing import NamedTuple

from receiptc.compiler.ir import Program, Raw
from receiptc.compiler.ir.old_costs import CostModel
from receiptc.compiler.text.style import Style


def run(program: Program, costs: CostModel) -> Program:
    # ESC ! underlines with the thickness last chosen, which is known only if the job never changes it.
    thin = 2 not in [style.traits.underline for style in program.styles] and Raw not in map(type, program.ops)
    return program._replace(restyles=_Restyles(costs, thin))


class _Restyles(NamedTuple):
    costs: CostModel
    thin_underline: bool

    def __call__(self, old: Style, new: Style) -> tuple[str, ...]:
        costs, wanted = self.costs, new.settings
        options = [tuple(name for name in costs.settings if old.settings[name] != wanted[name])]
        if (effect := costs.modes_effect(new)) is not None:
            after = old.settings | dict(effect)
            if new.traits.underline and not self.thin_underline:
                after["underline"] = None
            options.append(("modes", *(name for name in costs.settings if after[name] != wanted[name])))

        def cost(names: tuple[str, ...]) -> float:
            spellings = [costs.setting(name, new) for name in names]
            return sum(float("inf") if spelling is None else len(spelling) for spelling in spellings)

        return min(options, key=cost)
