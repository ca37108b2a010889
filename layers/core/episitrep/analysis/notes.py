"""The caveats and credits that go with a report's table."""

from collections.abc import Iterator, Sequence

from episitrep.documents.row import Row
from episitrep.documents.summary import Overview
from episitrep.documents.wording import SIMULATED, UNCALIBRATED
from episitrep.places.gazetteer import place

UNDIAGNOSED = (
    "Estimated cases assume that {:.2g}% of infections end in death. The true figure is lower where "
    "suspected deaths are counted, and higher where few old people were infected."
)
BY_AGE = "Where a country's age structure is known, the share that it predicts is used instead."
CORRECTED = (
    "The trend, Rt, alerts and forecasts allow for the reports still expected. Counts are shown as published."
)
BUNDLED = "Some rates use bundled populations, which are of one year between 2019 and 2023."
SUPPRESSED = (
    "In the breakdowns, counts under {} are hidden, and enough others that they cannot be worked back. "
    "Zeros, each region's own cases and deaths by day, and the differences between successive reports are "
    "not hidden."
)
CREDIT = (
    "The indicators and the Gompertz prediction follow the method of the BIOCOM-SC group, Universitat "
    "Politècnica de Catalunya, which has no part in this report."
)


def notes(report: Overview, rows: Sequence[Row]) -> Iterator[str]:
    constants = report.calibration
    if report.simulated:
        yield SIMULATED
    if report.lateness:
        yield f"{report.lateness} {CORRECTED}"
    if constants.lethality and any(row.cases_14d_estimated is not None for row in rows):
        assumption = UNDIAGNOSED.format(100 * constants.lethality)
        yield f"{assumption} {BY_AGE}" if report.lethality_by_age else assumption
    if any((known := place(row.id)) and row.population == (known.population or 0) for row in rows):
        yield BUNDLED
    if report.suppress_below:
        yield SUPPRESSED.format(report.suppress_below)
    if not constants.risk_limits:
        yield UNCALIBRATED
    yield CREDIT
