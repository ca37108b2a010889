"""`episitrep run`: the main job."""

import argparse
import shlex
from collections.abc import Sequence
from datetime import UTC, datetime

from episitrep.cli.options import add_input_arguments, every_dataset
from episitrep.cli.printing import tell
from episitrep.errors import InputError
from episitrep.pipeline import keys
from episitrep.pipeline.destination import open_destination, reaching
from episitrep.pipeline.ingest import Request
from episitrep.pipeline.inputs import fetch_one, font_files
from episitrep.pipeline.runner import Outcome, run_dataset
from episitrep.pipeline.store import Store, read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, analyses=True)
    parser.add_argument("--out", required=True, metavar="DIR", help="a folder, or s3://bucket/prefix")
    parser.add_argument("--pdf", action="store_true", help="also write the full report as a PDF")
    parser.add_argument(
        "--keep-days", type=int, metavar="N", help="remove reports dated more than N days before the latest"
    )
    parser.add_argument(
        "--accept",
        action="store_true",
        help="take files that have lost regions or history, or changed their form",
    )


def run(arguments: argparse.Namespace) -> int:
    """Of several datasets, one that fails does not stop the others."""
    datasets = every_dataset(arguments)
    failures = []
    for settings in datasets:
        try:
            request = Request(settings, datetime.now(UTC), arguments.as_of, arguments.accept)
            build(request, arguments.out, pdf=arguments.pdf, keep_days=arguments.keep_days or 0)
        except InputError as error:
            if len(datasets) == 1:
                raise
            failures.append(f"{settings.name}: {error}")
    if failures:
        raise InputError("\n".join(failures))
    suggest_serving(arguments.out)
    return 0


def build(request: Request, out: str, *, pdf: bool, keep_days: int = 0) -> None:
    """Run one dataset, and print where its report is."""
    with reaching(out):
        stores = open_destination(out)
        outcome = run_dataset(stores, request)
        from episitrep.pipeline.archive import expire  # Any earlier, it would hold up the run's reader.

        _describe(outcome)
        if expired := expire(stores.site, request.settings.name, keep_days):
            tell(f"Removed the reports up to {expired[0].date}: {len(expired):,} in all.")
        files = outcome.summary.files
        paths = [files.json, *([_write_pdf(stores.site, outcome, request.settings.fonts)] if pdf else [])]
    if files.brief_pdf:
        tell(f"The brief is {out.rstrip('/')}/{files.brief_pdf}, with a Word file beside it.")
    for path in ("index.html", *paths):
        print(f"{out.rstrip('/')}/{path}")


def suggest_serving(out: str) -> None:
    if not out.startswith("s3://"):
        tell(f"To read it: episitrep serve {shlex.quote(out)}")


def _describe(outcome: Outcome) -> None:
    summary = outcome.summary
    report = f"{summary.title} to {summary.date}"
    if not outcome.was_built:
        tell(f"Nothing has changed since the report on {report}.")
        return
    tell(*summary.read_as, *(f"Warning: {warning}" for warning in summary.warnings))
    failed = summary.failed_regions
    count = len(summary.regions)
    regions = f"{count:,} region{'' if count == 1 else 's'}" + (
        f", of which {failed:,} failed" if failed else ""
    )
    tell(f"Published {report}: {regions}.")
    if not outcome.is_latest:
        tell("A later report is already there, so this one is in the site's archive.")


def _write_pdf(site: Store, outcome: Outcome, fonts: Sequence[str]) -> str:
    from episitrep.render.figures.typefaces import using
    from episitrep.render.pdf.document import write_pdf

    key = keys.pdf(outcome.summary.dataset, outcome.summary.date)
    with using(lambda: [fetch_one("font", file).data for given in fonts for file in font_files(given)]):
        site.put(key, write_pdf(outcome.summary, lambda path: read(site, path)))
    return key
