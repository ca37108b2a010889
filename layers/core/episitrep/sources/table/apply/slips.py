"""A rare second row for one region and date, in a table that lacks a row where it would have belonged."""

import numpy as np
import pandas as pd

from episitrep.models.arrays import Floats, Ints

_MOST = 0.02
"""Of the rows. More are no slips of the pen, but something that tells rows apart has been missed."""


def mend_slips(entry: Ints, series: Ints, days: Ints, values: Floats, *, runs: bool) -> Floats | None:
    """One value for each entry, or None unless a mistyped date or name explains every conflict.

    New counts are added, so that the total holds. Of running totals, the nearest to the one before stands.
    """
    table = pd.DataFrame({"entry": entry, "series": series, "day": days, "value": values}).dropna()
    different = table.drop_duplicates(["entry", "value"])
    rivals = different[different.duplicated("entry", keep=False)]
    if len(rivals) - rivals["entry"].nunique() > _MOST * len(table):
        return None
    ordered = table.drop_duplicates("entry").sort_values(["series", "day"])
    gaps = ordered.groupby("series")["day"].diff()
    holes = ordered.assign(since=ordered["day"] - gaps)[gaps > 1.5 * gaps.median()]
    mended = values.copy()
    for own_entry, own in rivals.groupby("entry"):
        part, day = own["series"].iloc[0], own["day"].iloc[0]
        if not ((holes["series"] == part) | ((holes["since"] < day) & (day < holes["day"]))).any():
            return None
        before = ordered["value"][(ordered["series"] == part) & (ordered["day"] < day)].tail(1).sum()
        nearest = own["value"][(own["value"] - before).abs().idxmin()]
        mended[entry == own_entry] = np.nan
        mended[own.index[0]] = nearest if runs else own["value"].sum()
    return mended
