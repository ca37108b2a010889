"""Where a table begins and ends among its titles, comments and footnotes."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from episitrep.errors import InputError
from episitrep.sources.table.cells import MISSING, plain
from episitrep.sources.table.numbers import is_number
from episitrep.sources.table.spellings import spelling
from episitrep.sources.table.vocabulary import Idea, meaning

HEAD_ROWS = 100
"""How far down the header is looked for."""

_NOTE = re.compile(
    r"[*†‡©]|#\s|.*:$|\(?\w\)\s|(notes?|notas?|sources?|fuentes?|fontes?|quellen?|hinweis|anmerkung|stand"
    r"|generated|exported|downloaded|updated|last updated?)\b"
)
_TIME = (Idea.DATE, Idea.DAY, Idea.WEEK, Idea.MONTH)
_SENTENCE_WORDS = 6
_HXL_TAG = re.compile(r"#[a-z]\w*( ?\+\w+)*")

Row = Sequence[str]


def is_value(cell: str) -> bool:
    return is_number(cell) or spelling(cell) is not None


def find_header(head: Sequence[Row], line: int | None = None) -> tuple[int, list[str]]:
    """The position of the header among the first rows, and its names."""
    rows = {at: [cell.strip() for cell in row] for at, row in enumerate(head) if any(map(str.strip, row))}
    if not rows:
        raise InputError("the table is empty. Export it again.")
    if line is not None:
        if line - 1 not in rows:
            raise InputError(f"the recipe's header_line is {line}, but there is no header there.")
        return line - 1, rows[line - 1]
    if stacked := _stacked(list(rows.values())[:3]):
        return list(rows)[2], stacked
    filled = {at: sum(map(bool, row)) for at, row in rows.items()}
    widest = max((filled[at] for at, row in rows.items() if not _is_note(row)), default=1)
    order = list(rows)
    place = next(place for place, at in enumerate(order) if filled[at] > widest / 2 or _has_corner(rows[at]))
    while place + 2 < len(order):
        at, below = order[place : place + 2]
        is_title = _is_header(rows[below]) and (
            filled[below] > filled[at]
            or below > at + 1
            or _NOTE.match(plain(rows[at][0]))
            or _repeats(rows[below])
            or (_names_dates(rows[below]) and not _names_dates(rows[at]) and _is_header(rows[at]))
        )
        is_comment = rows[at][0].startswith("#") and rows[below][0].startswith("# ")
        if not is_comment and not is_title:
            break
        place += 1
    at = order[place]
    if _repeats(rows[at]) and at - 1 in rows and any(rows[at - 1][1:]):
        return at, _joined(rows[at - 1], rows[at])
    if _completes(rows[at], below_it := rows.get(at + 1, [])):
        return at + 1, [upper or lower for upper, lower in zip(rows[at], below_it, strict=True)]
    above = rows.get(at - 1, [""])
    return at, [rows[at][0] or (above[0] if any(above[1:]) else ""), *rows[at][1:]]


def without_notes(body: pd.DataFrame, header: Row) -> pd.DataFrame:
    """Leave out empty rows, comments, repeats of the header, HXL tags and footnotes."""
    first = set(body.iloc[:, 0].tolist())
    suspects = first & {"", header[0]}
    if "#" in "".join(first):
        suspects |= {text for text in first if text.startswith("#")}
    dropped = np.zeros(len(body), dtype=bool)
    if suspects:
        at = np.flatnonzero(body.iloc[:, 0].isin(suspects))
        cells = body.iloc[at].to_numpy()
        dropped[at] = (cells == "").all(axis=1) | (cells[:, : len(header)] == np.array(header, object)).all(1)
        for position, row in zip(at, cells, strict=True):
            if row[0].startswith("#"):
                dropped[position] |= row[0][1:2] == " " or not any(map(is_value, row))
    kept = np.flatnonzero(~dropped)
    if len(kept) and all(_HXL_TAG.fullmatch(cell) for cell in body.iloc[kept[0]] if cell):
        kept = kept[1:]
    end = len(kept)
    while end and _is_note(body.iloc[kept[end - 1]].tolist()):
        end -= 1
    return body if end == len(body) else body.iloc[kept[:end]]


def unique_names(header: Row) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for number, cell in enumerate(header, 1):
        name = cell or f"column {number}"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def _is_note(row: Row) -> bool:
    cells = [cell for cell in row if cell]
    if not cells or is_value(cells[0]):
        return False
    if len(cells) == 1:
        return len(row) > 1 or " " in cells[0]
    marked = _NOTE.match(plain(cells[0])) is not None
    values = sum(map(is_value, cells))
    if marked and cells[0].endswith(":"):
        return values <= 1
    return not values and (marked or len(cells[0].split()) >= _SENTENCE_WORDS)


def _is_header(row: Row) -> bool:
    """Names, or the dates of a wide table."""
    cells = [cell for cell in row if cell]
    values = [cell for cell in cells if is_value(cell)]
    if values:
        return len(set(values)) > 2 and all(map(spelling, values)) and not is_number(values[0])
    return len(cells) > 1 and not any(cell.lower() in MISSING or _HXL_TAG.fullmatch(cell) for cell in cells)


def _completes(header: Row, row: Row) -> bool:
    """Whether a row has nothing but the names that the header above it lacks."""
    names = [(upper, lower) for upper, lower in zip(header, row, strict=False) if lower]
    are_headers = any(meaning(lower).ideas for _, lower in names)
    return len(header) == len(row) and are_headers and not any(up or is_value(low) for up, low in names)


def _names_dates(row: Row) -> bool:
    return any(meaning(cell).has(Idea.DATE) or spelling(cell) for cell in row)


def _has_corner(row: Row) -> bool:
    """The header of a single series whose dates have no name."""
    return len(row) == 2 and not row[0]


def _repeats(row: Row) -> bool:
    names = [cell for cell in row if cell]
    return len(set(names)) <= (len(names) + 2) / 2 and len(set(names)) < len(names) and _is_header(row)


def _stacked(rows: Sequence[Row]) -> list[str] | None:
    """How pandas writes two levels of columns: a row for each, and a third with the names of the index."""
    if len(rows) < 3 or len(set(map(len, rows))) > 1:
        return None
    upper, lower, index = rows
    depth = sum(map(bool, index))
    if not all(index[:depth]) or any(map(is_value, index)) or depth == len(index):
        return None
    if any(upper[: depth - 1]) or not upper[depth] or not all(lower[depth:]):
        return None
    # A heading above the first group of rows has the same shape.
    names_time = any(meaning(cell).has(*_TIME) for cell in index[:depth]) or (
        meaning(lower[depth - 1]).has(*_TIME) and all(map(spelling, lower[depth:]))
    )
    if not names_time or any(is_value(cell) and not spelling(cell) for cell in lower[depth:]):
        return None
    measures = upper[depth:]
    if len(set(measures) - {""}) == 1 and meaning(measures[0]).only(Idea.AMOUNT):
        measures = []
    return [*index[:depth], *_joined(measures, ["" if cell == "sum" else cell for cell in lower[depth:]])]


def _joined(above: Row, row: Row) -> list[str]:
    """A header on two rows, where each name of the upper one spans the columns up to the next."""
    names, span = [], ""
    for position, cell in enumerate(row):
        span = (above[position] if position < len(above) else "") or span
        names.append(f"{span} {cell}".strip())
    return names
