"""What `sam build` made, and what can be checked without running it."""

import ast
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from infra.lambdas.interpreter import lambda_python
from infra.lambdas.runtime import ISOLATED
from infra.template import LAYER, ROOT, expanded, of_type, written

BUILT = ROOT / ".aws-sam" / "build"
LIMIT = 262_144_000
"""Lambda's, in bytes, for a function and its layers once unzipped."""
HEADROOM = 20_000_000

_LOCAL_ONLY = ("cli", "pipeline/runner.py", "pipeline/warm_up.py")
_NEVER_IMPORTED_ON_LAMBDA = ("msvcrt", "mypy_boto3_s3")


def layers_of(function: str, built: Path = BUILT) -> list[Path]:
    # SAM's translator puts a hash after each layer's logical id.
    used = [layer["Ref"] for layer in expanded()["Resources"][function]["Properties"]["Layers"]]
    return [built / name for name in of_type(written(), LAYER) if any(id.startswith(name) for id in used)]


def checked_size(function: str, built: Path = BUILT) -> int:
    folders = [built / function, *layers_of(function, built)]
    if absent := [folder.name for folder in folders if not folder.is_dir()]:
        raise SystemExit(f"{absent[0]} has not been built. Run `make layer`.")
    size = sum(path.stat().st_size for folder in folders for path in folder.rglob("*") if path.is_file())
    if size > LIMIT - HEADROOM:
        raise SystemExit(
            f"{function} with its layers is {size / 1e6:.1f} MB, and must stay {HEADROOM / 1e6:.0f} MB under "
            f"Lambda's {LIMIT / 1e6:.1f} MB. infra/lambdas/build.py says what is left out of them."
        )
    return size


def check_imports(variables: dict[str, str]) -> None:
    """Run each import of the library against the pruned layers, even those on paths that few runs take."""
    layers = [BUILT / name / "python" for name in of_type(written(), LAYER)]
    statements = sorted({line for layer in layers for line in _imports(layer / "episitrep")})
    environment = variables | {"PYTHONPATH": os.pathsep.join(map(str, layers))}
    command = [lambda_python(), *ISOLATED, "-P", "-c", "\n".join(statements)]
    if subprocess.run(command, env=environment, check=False).returncode:
        raise SystemExit("The layers lack something that the library imports. See infra/lambdas/build.py.")


def _imports(package: Path) -> Iterator[str]:
    for path in package.rglob("*.py"):
        if path.name != "__main__.py" and not path.relative_to(package).as_posix().startswith(_LOCAL_ONLY):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    line = ast.unparse(node)
                    if line.split()[1] not in (*_NEVER_IMPORTED_ON_LAMBDA, "__future__"):
                        yield line
