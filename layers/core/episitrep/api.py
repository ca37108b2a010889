"""The Python interface."""

import os
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import pandas as pd

from episitrep.analysis.alerts import COLUMNS, tested_periods
from episitrep.analysis.context import Context
from episitrep.analysis.frames import forecast_frame, nowcast_frame
from episitrep.analysis.table import table
from episitrep.documents.encoding import to_plain
from episitrep.documents.registry import DEFINITIONS
from episitrep.documents.row import FIRST_COLUMNS, LATER_COLUMNS
from episitrep.errors import InputError
from episitrep.pipeline.loading import dataset_of, fetch_inputs, read_inputs
from episitrep.settings.dataset import DatasetSettings
from episitrep.settings.seasons import SeasonOptions
from episitrep.settings.table import TableOptions
from episitrep.settings.values import flat_fields, from_values
from episitrep.sources import panel as published
from episitrep.sources.frame import read_frame

__all__ = ["Panel", "alerts", "forecast", "indicators", "nowcast", "read"]

_OF_READING = ("population", "disease", "measure", *(entry.name for entry, _ in flat_fields(TableOptions)))
_OF_INDICATORS = (
    *(entry.name for entry, _ in flat_fields(SeasonOptions)),
    "risk_limits",
    "degree_limits",
    "lethality",
    "onset_to_death",
    "serial_interval",
)


class Panel(published.Panel):
    """Counts by region and day, as they were published. `read` and `from_frame` make one."""

    @staticmethod
    def from_frame(
        frame: pd.DataFrame,
        *,
        disease: str | None = None,
        population: Mapping[str, float] | None = None,
        extracted_on: date | str | None = None,
    ) -> "Panel":
        """A panel of the columns `date`, `region`, `cases` (new counts) and, optionally, `deaths`.

        A region's label is its id and its name, and no totals are added. `population` is by label; known
        places that it leaves out get their bundled figure.

        With a column `report_date`, a row is what that day's release added to the count of `date`.
        `extracted_on` is the day on which the frame was drawn up: later rows are not used, and no row up to
        then means that no case was reported.

        >>> frame = pd.DataFrame({"date": ["2025-06-02", "2025-06-03"], "region": "North", "cases": [3, 5]})
        >>> [region.id for region in Panel.from_frame(frame).regions]
        ['North']
        """
        day = None if extracted_on is None else _date(extracted_on, "extracted_on")
        return Panel(**vars(read_frame(frame, disease, {} if population is None else population, day)))


def read(
    path_or_url: str | os.PathLike[str],
    *more: str | os.PathLike[str],
    as_of: date | str | None = None,
    **settings: Any,
) -> Panel:
    """Read one dataset from paths, URLs or feeds' names.

    `settings` are `population` (a file), `disease`, `measure`, and the command line's options for a table:

    >>> read("cholera.xlsx", region_column="District", where={"Sex": "All"})  # doctest: +SKIP
    """
    for location in (path_or_url, *more):
        if not isinstance(location, str | os.PathLike):
            raise InputError(
                f"Expected a path, a URL or a feed's name, not a {type(location).__name__}. "
                "For a DataFrame, use `Panel.from_frame`."
            )
    values = {name: os.fspath(v) if isinstance(v, os.PathLike) else v for name, v in settings.items()}
    inputs = [os.fspath(location) for location in (path_or_url, *more)]
    chosen = from_values(DatasetSettings, {**_only(values, _OF_READING), "inputs": inputs})
    return Panel(**vars(read_inputs(fetch_inputs(chosen), chosen, None if as_of is None else _date(as_of))))


def indicators(panel: Panel, method: str = "2021", **calibration: Any) -> pd.DataFrame:
    """The report's table: one row a region, with NaN for what is unknown.

    `calibration` gives a disease's own `risk_limits`, `degree_limits`, `lethality`, `onset_to_death`
    and `serial_interval`, and the settings of seasons and levels, such as `season_start`.

    The formulas are BIOCOM-SC's (Català et al. 2020) and Cori et al.'s (2013): see docs/method.md.

    >>> days = pd.date_range("2025-06-02", periods=56)
    >>> frame = pd.DataFrame({"date": days, "region": "North", "cases": 100})
    >>> row = indicators(Panel.from_frame(frame, population={"North": 1e6})).iloc[0]
    >>> print(row["a14"], row["rho7"], row["trend"])
    140.0 1.0 stable
    """
    settings = from_values(DatasetSettings, {**_only(calibration, _OF_INDICATORS), "method": method})
    dataset = dataset_of(_panel(panel))
    rows = to_plain(table(dataset, Context.of(dataset, settings)))
    figures = [name for name, definition in DEFINITIONS.items() if definition.format != "words"]
    frame = pd.DataFrame(rows, columns=[*FIRST_COLUMNS, *LATER_COLUMNS])
    return frame.astype(dict.fromkeys(["population", "cadence_days", *figures], "float64"))


def forecast(panel: Panel, week_ends: Sequence[date] | None = None, measure: str = "cases") -> pd.DataFrame:
    """The hub's 23 quantiles of each region's total over the 7 days that end on each date.

    The columns are region, target_end_date, quantile and value. The dates default to 1, 2, 3 and 4 weeks
    after the data end. `measure` is "cases" or "deaths".

    The latest week's total is carried on by a growth that is learnt from the panel's own past: see
    docs/forecast.md.

    >>> days = pd.date_range("2025-06-02", periods=56)
    >>> frame = pd.DataFrame({"date": days, "region": "North", "cases": 100})
    >>> print(forecast(Panel.from_frame(frame)).query("quantile == 0.5")["value"].round(-2).tolist())
    [700.0, 700.0, 700.0, 700.0]
    """
    return forecast_frame(dataset_of(_panel(panel)), week_ends, measure)


def nowcast(panel: Panel, week_ends: Sequence[date] | None = None) -> pd.DataFrame:
    """As `forecast`, for weeks that have ended: each one's total once the late reports are in.

    The dates default to the last of the data and those 1, 2 and 3 weeks before. There are no rows where
    the nowcast is withheld, as it is for a panel without dates of report.

    It is a chain ladder (Mack 1993): see docs/nowcast.md. Here half of each day's cases come a week late:

    >>> days = pd.date_range("2025-06-02", periods=56)
    >>> frame = pd.DataFrame({"date": days, "region": "North", "cases": 100})
    >>> late = pd.concat(frame.assign(report_date=days + pd.Timedelta(days=lag)) for lag in (0, 7))
    >>> weeks = nowcast(Panel.from_frame(late, extracted_on=date(2025, 7, 27)), [date(2025, 7, 27)])
    >>> print(weeks.query("quantile == 0.5")["value"].round(-2).item())
    1400.0
    """
    return nowcast_frame(dataset_of(_panel(panel)), week_ends)


def alerts(panel: Panel, since: date | str | None = None, **settings: Any) -> pd.DataFrame:
    """Each region's weeks that end on or after `since`, or its last four, tested against the weeks before.

    The columns are region, date, cases, expected, threshold and alarm. The threshold is NaN where no test can
    be made. Monthly counts have a row a month. `settings` are `leave_out_season` and `season_start`.

    The threshold is a negative binomial quantile, by Noufaily et al. (2013) or from the last 7 weeks: see
    docs/alerts.md.

    >>> days = pd.date_range("2025-06-02", periods=56)
    >>> frame = pd.DataFrame({"date": days, "region": "North", "cases": [10] * 49 + [20] * 7})
    >>> alerts(Panel.from_frame(frame))["alarm"].tolist()
    [False, False, False, True]
    """
    chosen = from_values(DatasetSettings, _only(settings, ("leave_out_season", "season_start")))
    first = None if since is None else _date(since, "since")
    rows = tested_periods(dataset_of(_panel(panel)), chosen.seasons, first)
    frame = pd.DataFrame(map(vars, rows), columns=list(COLUMNS))
    return frame.astype({**dict.fromkeys(("cases", "expected", "threshold"), "float64"), "alarm": "bool"})


def _only(given: dict[str, Any], allowed: Sequence[str]) -> dict[str, Any]:
    for name in given.keys() - allowed:
        raise InputError(f"There is no option {name!r} here. The options are: {', '.join(allowed)}.")
    return given


def _panel(panel: object) -> published.Panel:
    if not isinstance(panel, published.Panel):
        raise InputError(f"Expected a Panel, not a {type(panel).__name__}. Use `read` or `Panel.from_frame`.")
    return panel


def _date(day: date | str, name: str = "as_of") -> date:
    try:
        return date.fromisoformat(str(day)[:10])
    except ValueError:
        raise InputError(f"{name} is a date such as 2020-05-19, not {day!r}.") from None
