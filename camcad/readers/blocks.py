"""The words of G-code lines. Whatever could change the path and is not known is refused."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from camcad import bounds
from camcad.design.words import quote
from camcad.errors import InputError

_COMMENT = re.compile(r"\([^()]*\)|;.*")
_WORD = re.compile(r"([A-Z])([+-]?(?:\d{1,9}\.?\d{0,20}|\.\d{1,20}))(?![\d.])", re.ASCII)
_G_GROUPS = {
    "motion": (0, 1, 2, 3, 80),
    "once": (4, 28, 30, 53),
    "plane": (17,),
    "unit": (20, 21),
    "offset": (40, 41, 42),
    "length": (43, 49),
    "zero": (54, 55, 56, 57, 58, 59),
    "blending": (61, 61.1, 64),
    "distance": (90, 91),
    "centres": (90.1, 91.1),
    "feed": (93, 94),
    "return": (98, 99),
}
_GROUP_OF = {float(code): group for group, codes in _G_GROUPS.items() for code in codes}
_M_CODES = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 30}
_LETTERS = set("XYZAIJKRFSTDHPQN")
_LONGEST_LINE = 4000


class Block(NamedTuple):
    line: int
    modes: dict[str, float]  # the G code of each group
    values: dict[str, float]
    actions: set[float]  # M codes


def read_blocks(text: str, needs_point: bool) -> Iterator[Block]:
    """`needs_point` is for controls that read X5 as five of their smallest steps."""
    lines = text.split("\n")
    if len(lines) > 2 * bounds.MOVES:
        raise InputError(f"has over {2 * bounds.MOVES:,} lines. Use a shorter program.")
    for number, line in enumerate(lines, 1):
        where = f"line {number}"
        if len(line) > _LONGEST_LINE:
            raise InputError("is too long for G-code. Check the file's type.", where)
        code = "".join(_COMMENT.sub("", line).upper().split())
        if re.fullmatch(r"%?|O\d+", code):
            continue
        if rest := _WORD.sub("", code):
            raise InputError(
                f"cannot interpret {quote(rest)} in {quote(line.strip())}. Post the program "
                "without variables, expressions, subroutines or block delete.",
                where,
            )
        block = Block(number, {}, {}, set())
        for letter, digits in _WORD.findall(code):
            _add(block, letter, digits, needs_point)
        yield block


def _add(block: Block, letter: str, digits: str, needs_point: bool) -> None:
    value, where = float(digits), f"line {block.line}"
    if letter == "M" and value in _M_CODES:
        block.actions.add(value)
        return
    if not (letter in _LETTERS or (letter == "G" and value in _GROUP_OF)):
        raise InputError(
            f"camcad cannot interpret {letter}{digits}. Post the program with plain G0 to G3 moves "
            "in the XY plane.",
            where,
        )
    if needs_point and letter in "XYZAIJR" and value and "." not in digits:
        raise InputError(
            f"{letter}{digits} has no decimal point, so Fanuc may misread it. Add one.", where
        )
    table, key = (block.modes, _GROUP_OF[value]) if letter == "G" else (block.values, letter)
    if table.setdefault(key, value) != value:
        raise InputError(f"{letter}{digits} contradicts another word of its line. Keep one.", where)
