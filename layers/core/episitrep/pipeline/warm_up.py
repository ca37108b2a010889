"""What a runner can load while its files are being read. Workers that are forked later then share it."""

from collections.abc import Callable
from datetime import date
from functools import partial
from importlib import import_module
from string import ascii_letters, digits

from episitrep.pipeline.site_files import schema_files
from episitrep.places.groups import known_groups
from episitrep.places.public_holidays import days_off
from episitrep.render.figures.chart import LABEL, TITLE
from episitrep.render.figures.lettering import is_bundled


def warm_up(is_over: Callable[[], bool]) -> None:
    """Each step only fills a cache, so those for which the wait is too short are left to their first use."""
    steps: list[Callable[[], object]] = [
        known_groups,
        partial(days_off, "US", date.today().year),
        partial(import_module, "numpy.ma"),
        *(partial(font.width, ascii_letters + digits) for font in (LABEL, TITLE)),
        partial(is_bundled, "ρ×–"),
        schema_files,
    ]
    for step in steps:
        if not is_over():
            step()
