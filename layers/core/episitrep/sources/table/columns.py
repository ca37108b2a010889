"""A table's columns, and what kind of thing each holds."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from episitrep.errors import InputError
from episitrep.models.arrays import Bools, Ints
from episitrep.sources.table.cells import Codes, distinct, listed, quoted, words
from episitrep.sources.table.numbers import is_blank, is_number
from episitrep.sources.table.vocabulary import Idea, Meaning, meaning

_FRACTION = re.compile(r"[.,](?!\d{3}$)0*[1-9]\d*%?$|^0[.,]0*[1-9]")
_SAMPLE = 300
_FEWEST_PICKED, _CONSECUTIVE = 20, 0.9
MOSTLY = 0.6
"""A column with a few bad cells keeps its kind, so that those cells are reported and not the column lost."""


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    codes: Codes
    """Each row's position in `texts`."""
    texts: list[str]
    lines: Ints

    @staticmethod
    def of(cells: "pd.Series[Any]") -> "Column":
        return Column(str(cells.name), *distinct(cells), cells.index.to_numpy())

    @property
    def meaning(self) -> Meaning:
        return meaning(self.name)

    @property
    def cells(self) -> "pd.Series[Any]":
        cells = np.array(self.texts, dtype=object)[self.codes]
        return pd.Series(cells, self.lines, dtype=object, name=self.name)

    @cached_property
    def sample(self) -> list[str]:
        """Some of its different texts that are not blank, from all along it."""
        spread = self.texts[:: len(self.texts) // _SAMPLE + 1]
        return [text for text in spread if not is_blank(text)]

    @cached_property
    def holds_numbers(self) -> bool:
        return self.share(is_number) >= MOSTLY or self._share_of_rows(is_number) >= MOSTLY

    @cached_property
    def has_fractions(self) -> bool:
        """Whether most of its numbers have decimals that cannot be thousands."""
        return self.share(_FRACTION.search) > 0.5

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(text)) for text in self.sample) / max(len(self.sample), 1)

    def where(self, test: Callable[[str], object]) -> Bools:
        return np.array([bool(test(text)) for text in self.texts], dtype=bool)[self.codes]

    def determines(self, other: "Column") -> bool:
        """Whether each of its texts goes with just one of the other's."""
        return bool(combine(self.codes, other.codes).max() < len(self.texts))

    def take(self, rows: Bools | Ints) -> "Column":
        codes, used = pd.factorize(self.codes[rows])
        return Column(self.name, codes, [self.texts[at] for at in used], self.lines[rows])

    def only(self, rows: Bools) -> "Column":
        """With a blank on every other row."""
        codes, used = pd.factorize(np.where(rows, self.codes, len(self.texts)))
        texts = [*self.texts, ""]
        positions: dict[str, int] = {}
        merged = np.array([positions.setdefault(texts[at], len(positions)) for at in used])
        return Column(self.name, merged[codes], list(positions), self.lines)

    def repeated(self, lines: Ints) -> "Column":
        """As often as fills those lines."""
        return Column(self.name, np.tile(self.codes, len(lines) // len(self.codes)), self.texts, lines)

    def filled_down(self) -> "Column":
        """If a label stands only on the first row of each block, as merged cells leave it: on every row."""
        if "" not in self.texts[1:]:
            return self
        labelled = self.where(bool)
        if labelled.sum() != len(self.texts) - 1 or labelled.mean() > 0.5:
            return self
        source = np.maximum.accumulate(np.where(labelled, np.arange(len(labelled)), 0))
        filled = self.take(source)
        return Column(self.name, filled.codes, filled.texts, self.lines)

    def _share_of_rows(self, test: Callable[[str], object]) -> float:
        cells = [self.texts[code] for code in self.codes[:: len(self.codes) // _SAMPLE + 1]]
        filled = [cell for cell in cells if not is_blank(cell)]
        return sum(bool(test(cell)) for cell in filled) / max(len(filled), 1)


def columns_of(frame: pd.DataFrame) -> list[Column]:
    return [Column.of(cells) for _, cells in frame.items()]


def match_name(names: Iterable[str], wanted: str) -> str | None:
    """The name that the user means: exactly, or else whatever its case, accents and punctuation."""
    names = list(names)
    if wanted in names:
        return wanted
    close = [name for name in names if _letters(name) == _letters(wanted)]
    return close[0] if len(close) == 1 else None


def named(columns: Sequence[Column], wanted: str, option: str) -> Column:
    by_name = {column.name: column for column in columns}
    if (name := match_name(by_name, wanted)) is None:
        raise InputError(f"{option} {quoted(wanted)} is not among its columns: {listed(by_name)}.")
    return by_name[name]


def stack(name: str, blocks: Sequence["Column | str"], lines: Ints) -> Column:
    """Columns one below another. A text stands for a column that has it on every one of the `lines`."""
    positions: dict[str, int] = {}
    codes = []
    for block in blocks:
        texts = [block] if isinstance(block, str) else block.texts
        own = np.array([positions.setdefault(text, len(positions)) for text in texts], dtype=np.intp)
        codes.append(own.repeat(len(lines)) if isinstance(block, str) else own[block.codes])
    return Column(name, np.concatenate(codes), list(positions), np.tile(lines, len(blocks)))


def numbers_rows(column: Column) -> bool:
    """Whether it holds 1, 2, 3 and so on under a header that does not say what is counted."""
    said = column.meaning
    if len(column.texts) != len(column.codes) or (said.has(Idea.AMOUNT) and len(column.name) > 3):
        return False
    start = column.texts[:50]
    if len(start) < 3 or not all(map(str.isdecimal, start)):
        return False
    steps = np.diff([float(text) for text in start])
    # Where rows were picked from a larger table, their numbers begin anywhere and have gaps.
    is_picked = len(steps) >= _FEWEST_PICKED and (steps > 0).all() and (steps == 1).mean() >= _CONSECUTIVE
    return bool((start[0] in ("0", "1") and (steps == 1).all()) or (is_picked and not said.measure))


def names(columns: Iterable[Column]) -> str:
    return listed(column.name for column in columns)


def combine(*codes: Ints) -> Ints:
    """One number for each different combination, from 0 in order of appearance."""
    combined, size = np.zeros(len(codes[0]), dtype=np.int64), 1
    for part in codes:
        kinds = int(np.ptp(part)) + 1
        if size * kinds > np.iinfo(np.int64).max:
            combined, size = pd.factorize(combined)[0].astype(np.int64), len(combined)
        combined, size = combined * kinds + (part - part.min()), size * kinds
    rows = len(combined)
    if size > 2 * rows:
        return pd.factorize(combined)[0].astype(np.int64, copy=False)
    # A table with a place for each combination is several times quicker and smaller than hashing.
    first = np.full(size, rows)
    np.minimum.at(first, combined, np.arange(rows))
    is_first = np.zeros(rows + 1, dtype=bool)
    is_first[first] = True
    numbers: Ints = (np.cumsum(is_first, dtype=np.int64) - 1)[first][combined]
    return numbers


def first_rows(codes: Ints) -> Ints:
    """The row on which each number of `combine` first stands."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))


def _letters(name: str) -> str:
    return "".join(words(name))
