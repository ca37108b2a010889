"""What makes a run take milliseconds: a store in memory, and stages that compute each result once."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

from episitrep.pipeline.store import Change, Item, Result


@dataclass(frozen=True)
class MemoryStore:
    """As on S3, an update is a read and a later write that holds if the contents are the same again."""

    files: dict[str, bytes]
    pause: Callable[[], None]
    """Called before each request and after each write. It may let others work, or raise."""
    changed: Callable[[str], None]

    def get(self, key: str) -> bytes | None:
        self.pause()
        return self.files.get(key)

    def exists(self, key: str) -> bool:
        return self.get(key) is not None

    def put(self, key: str, data: bytes) -> None:
        self.pause()
        self._write(key, data)

    def create(self, key: str, data: bytes) -> bool:
        return self._swap(key, None, data)

    def update(self, key: str, change: Change) -> None:
        while (data := change(current := self.get(key))) is not None and not self._swap(key, current, data):
            pass

    def keys(self, prefix: str) -> list[str]:
        self.pause()
        return sorted(key for key in self.files if key.startswith(prefix))

    def delete(self, prefix: str) -> None:
        self.erase(prefix)

    def erase(self, target: str) -> None:
        for key in self.keys(target) if target.endswith("/") else [target]:
            self.pause()
            self.files.pop(key, None)
            self.changed(key)

    def each(self, action: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        return [action(item) for item in items]

    def _swap(self, key: str, expected: bytes | None, data: bytes) -> bool:
        holds = self.get(key) == expected
        if holds:
            self._write(key, data)
        return holds

    def _write(self, key: str, data: bytes) -> None:
        self.files[key] = data
        self.changed(key)
        self.pause()


_PURE = {
    "prepare": ("check_files", "check", "with_joint_results", "activities", "outlook"),
    "analyse": ("region_files",),
    "publish": ("draw_group_figure", "group_document", "summary_document"),
    "brief": ("write_brief",),
    "loading": ("read_inputs",),
}


@contextmanager
def computing_once() -> Iterator[None]:
    """The stages' pure functions remember their results. Every request to a store is still made."""
    with ExitStack() as patches:
        for module, names in _PURE.items():
            for name in (f"episitrep.pipeline.{module}.{name}" for name in names):
                patches.enter_context(patch(name, remembering(resolve_name(name))))
        pages = "episitrep.pipeline.site_files._pages"
        patches.enter_context(patch(pages, cache(lambda: {"index.html": b""})))
        yield


def remembering(function: Callable[..., Any]) -> Callable[..., Any]:
    known: dict[bytes, Any] = {}

    def remembered(*arguments: object, **named: object) -> Any:
        key = pickle.dumps((arguments, named))
        if key not in known:
            try:
                known[key] = function(*arguments, **named)
            except ValueError as refusal:
                known[key] = refusal
        if isinstance(known[key], ValueError):
            raise known[key].with_traceback(None)
        return known[key]

    return remembered
