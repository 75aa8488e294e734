"""Checks that nested blocks cost time in proportion to their content. It exits with 1 if they do not."""

import sys
from time import process_time

import receiptc

PRINTER = "epson-tm-t20"
USUAL_DEPTH, USUAL_SIZE = 3, 30
MOST_GROWTH = 11
LIMITS = receiptc.Limits(nesting=200, seconds=60)


def nested(depth):
    """Tables in cells of tables. Each level has a row of its own, and an auto column that has to be measured."""
    lines = []
    for level in range(depth):
        margin = "      " * level
        lines += [margin + line for line in ("table columns=[auto]:", '  row "{{ name }}"', "  row:", "    cell:")]
    return "\n".join([*lines, "      " * depth + 'row "{{ name }}" "2.50"'])


def repeated(size):
    """Rows of a symbol beside a box with a table in it."""
    return f"""
table columns=[auto, *]:
  for number in range({size}):
    row valign=middle:
      cell:
        qr "{{{{ name }}}} {{{{ number }}}}" module=2
      cell:
        box:
          row "{{{{ name }}}}" "{{{{ number }}}}"
"""


def least_seconds(sources):
    """The best of many rounds for each. They take turns, so that a slow moment of the machine hits all alike."""
    templates = [receiptc.loads(source, limits=LIMITS) for source in sources]
    best = [float("inf")] * len(templates)
    for number in range(30):
        for index, template in enumerate(templates):
            start = process_time()
            template.compile({"name": f"Tea {number}"}, PRINTER)
            best[index] = min(best[index], process_time() - start)
    return best


def main():
    missed = False
    for name, make, usual in (("depth", nested, USUAL_DEPTH), ("size", repeated, USUAL_SIZE)):
        few, many = least_seconds([make(usual), make(10 * usual)])
        print(f"{name} {usual}: {few * 1000:.2f} ms; {10 * usual}: {many * 1000:.2f} ms; {many / few:.1f} times")
        missed |= many / few > MOST_GROWTH
    return missed


if __name__ == "__main__":
    sys.exit(main())
