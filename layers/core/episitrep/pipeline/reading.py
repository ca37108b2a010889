"""Reads a run's files. Importing this loads no pandas, so a runner can leave that to another process."""

from typing import TYPE_CHECKING

from episitrep.pipeline.inputs import Inputs
from episitrep.pipeline.manifest import Manifest

if TYPE_CHECKING:
    from episitrep.sources.panel import Panel


def read_run(manifest: Manifest, inputs: Inputs) -> "Panel":
    from episitrep.pipeline.loading import read_inputs

    return read_inputs(inputs, manifest.settings, manifest.as_of, manifest.today, manifest.recipe)
