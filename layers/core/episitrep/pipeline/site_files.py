"""The site's own files and the JSON Schemas, which are the same for every dataset."""

import json
from functools import cache
from pathlib import Path

from episitrep.pipeline import keys
from episitrep.pipeline.manifest import PACKAGE, code_digest, digest
from episitrep.pipeline.store import Store

ENTRY = "index.html"


def site_files() -> dict[str, bytes]:
    return _pages() | schema_files()


@cache
def schema_files() -> dict[str, bytes]:
    from episitrep.documents.schemas import schemas  # A run that finds nothing new does without them.

    return {
        f"{keys.SCHEMAS}{name}.json": json.dumps(schema, indent=1).encode()
        for name, schema in schemas().items()
    }


def shipped(folder: str) -> Path:
    """A folder that a wheel has inside the package, and a checkout at its root."""
    return PACKAGE / folder if (PACKAGE / folder).is_dir() else PACKAGE.parents[2] / folder


def _pages() -> dict[str, bytes]:
    folder = shipped("site")
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def install_site(site: Store) -> None:
    pages = (part for key, data in _pages().items() for part in (key.encode(), data))
    version = digest([code_digest().encode(), *pages]).encode()
    if site.get(keys.SITE_VERSION) != version or not site.exists(ENTRY):
        files = site_files()
        site.put(keys.SITE_VERSION, b"")  # Claims the folder, should the rest be interrupted.
        site.each(lambda key: site.put(key, files[key]), files.keys() - {ENTRY})
        site.put(ENTRY, files[ENTRY])
        site.put(keys.SITE_VERSION, version)
