"""Columns of numbers from a CSV or text file, as spreadsheets and instruments save them."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from camcad import bounds
from camcad.arrays import Array
from camcad.design.units import QUANTITIES, unit_size
from camcad.design.words import quote, squash
from camcad.errors import InputError

_NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_BRACKETED = re.compile(r"(.*?)\s*[\[(]\s*(.*?)\s*[\])]")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class Sheet(NamedTuple):
    names: list[str]  # squashed; empty without a header
    units: list[str]
    rows: list[list[str]]
    lines: list[int]

    def find(self, names: Sequence[str]) -> int | None:
        """The column called by the first of `names` that the header has."""
        for name in names:
            if self.names.count(name) > 1:
                raise InputError(f"has two columns called {name!r}. Rename or remove one.")
            if name in self.names:
                return self.names.index(name)
        return None

    def numbers(self, *columns: int) -> list[Array]:
        cells = [[row[column] for row in self.rows] for column in columns]
        for column in cells:
            for line, cell in zip(self.lines, column):
                if not _NUMBER.fullmatch(cell):
                    raise InputError(f"{quote(cell)} is not a number. Correct it.", f"line {line}")
        commas = [cell for column in cells for cell in column if "," in cell]
        if commas and any("." in cell for column in cells for cell in column):
            raise InputError(
                f"has numbers with a point and with a comma, such as {commas[0]!r}. "
                "Use one decimal mark and no thousands separator."
            )
        values = [np.array([float(cell.replace(",", ".")) for cell in column]) for column in cells]
        for column, numbers in zip(cells, values):
            marked = np.array(["," in cell for cell in column])
            grouped = marked.any() and all(_GROUPED.fullmatch(c) for c in column if "," in c)
            if grouped and not marked.all() and numbers[~marked].max() > 10 * numbers[marked].max():
                raise InputError("has commas that may separate thousands. Save it without them.")
            if not (abs(numbers) <= bounds.MAGNITUDE[1]).all():
                line = self.lines[int(np.argmax(abs(numbers)))]
                raise InputError("holds a number that is too large. Correct it.", f"line {line}")
        return values


def read_sheet(text: str) -> Sheet:
    text = text.replace("\u2212", "-")
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;"')]
    if len(lines) > bounds.ROWS + 20:
        raise InputError(f"has over {bounds.ROWS:,} rows. Keep fewer.")
    data = [line for _, line in lines if not line.lstrip().startswith("#")]
    delimiter = _find_delimiter(data[len(data) // 2 :][:50])
    rows = [(n, _split(line, delimiter)) for n, line in lines]
    first = next((i for i, (_, row) in enumerate(rows) if _is_data(row)), None)
    if first is None:
        raise InputError("has no rows of numbers. Give two columns, with units only in the header.")
    body = [(n, row) for n, row in rows[first:] if not row[0].startswith("#")]
    indent = min(next((i for i, cell in enumerate(row) if cell), 0) for _, row in body[:50])
    width = len(body[0][1])
    for number, row in body:
        if len(row) != width:
            raise InputError(
                f"has {len(row)} values where the first row has {width}. Complete or remove it; "
                "with decimal commas, split the columns by semicolons.",
                f"line {number}",
            )
    above = [(n, row[indent:]) for n, row in rows[:first]]
    names, units = _read_header(above, width - indent)
    return Sheet(names, units, [row[indent:] for _, row in body], [n for n, _ in body])


def _find_delimiter(sample: list[str]) -> str:
    for delimiter in (";", "\t", "|", " ", ","):
        rows = [_split(line, delimiter) for line in sample]
        if sum(_is_data(row) and not row[0].endswith(",") for row in rows) * 2 > len(rows):
            return delimiter
    return ","


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        cells = re.sub(r"\s+([\[(])", r"\1", line.replace('"', "")).split()
    elif '"' in line and len(line) < 10_000:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    cells = [cell.strip() for cell in cells] or [""]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def _is_data(row: list[str]) -> bool:
    numbers = [bool(_NUMBER.fullmatch(cell)) for cell in row if cell]
    return sum(numbers) >= 2 and sum(numbers) * 2 >= len(numbers)


def _is_unit(word: str) -> bool:
    return bool(word) and any(unit_size(word, quantity) for quantity in QUANTITIES)


def _read_header(above: list[tuple[int, list[str]]], width: int) -> tuple[list[str], list[str]]:
    units = [""] * width
    for number, row in reversed(above[-2:]):
        if any(_NUMBER.fullmatch(cell) for cell in (row if len(row) == width else row[:1])):
            problem = "is neither a header nor a whole row of numbers. Correct or remove it."
            raise InputError(problem, f"line {number}")
        if row and row[0].startswith("#"):
            row = [cell for cell in (row[0].lstrip("# "), *row[1:]) if cell]
        if len(row) != width:
            if len(row) == 1 and width == 2:  # a header split differently from its rows
                row = [cell.strip() for cell in re.split(r"[,;\t]", row[0])]
            if len(row) != width:
                break
        bare = [cell.strip("[]() ") for cell in row]
        if not any(units) and all(_is_unit(cell) for cell in bare):
            units = [cell.strip("-") for cell in bare]
            continue
        headings = [_split_heading(cell) for cell in row]
        return [name for name, _ in headings], [a or b for (_, a), b in zip(headings, units)]
    return [], units


def _split_heading(cell: str) -> tuple[str, str]:
    if found := _BRACKETED.fullmatch(cell[:200]):
        return squash(found[1]), found[2]
    found = re.fullmatch(r"(.+?)(?: in |\s*/\s*|[\s_,-]+)([^\s_/,-]+)", cell[:200])
    if found and _is_unit(found[2]):
        return squash(found[1]), found[2]
    return squash(cell.rstrip("°")), "deg" if cell.endswith("°") else ""
