"""Runs every example in the manual, page by page, and follows every link.

A page's examples share a folder that looks like the repository's root. What needs an AWS account or a long
build cannot run here: `make -n` must accept a target, and botocore must know a command and its flags.
"""

import importlib.util
import json
import re
import shlex
import subprocess
from contextlib import nullcontext, redirect_stdout
from http.server import ThreadingHTTPServer
from pathlib import Path

import botocore.session
import pytest
from botocore import xform_name

from episitrep.cli.main import COMMANDS, main
from episitrep.settings.config import load_config
from episitrep.sources.table.recipe_toml import from_toml

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
AWS_OWN_FLAGS = {"--cli-binary-format", "--cli-read-timeout"}


def text_of(page):
    return page.read_text(encoding="utf-8")


def headings_of(page):
    return re.findall(r"^#+ (.*)", FENCE.sub("", text_of(page)), re.MULTILINE)


def anchor_of(heading):
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def run_episitrep(words):
    target = words[-1] if words[-2:-1] == [">"] else None
    with (
        Path(target).open("w") if target else nullcontext() as file,
        redirect_stdout(file) if target else nullcontext(),
    ):
        assert main(words[:-2] if target else words) == 0


def check_aws(words):
    service, command, *rest = words
    if service == "s3":
        assert command == "cp" and Path(rest[0]).exists()
        return
    model = botocore.session.get_session().get_service_model(service)
    [name] = [name for name in model.operation_names if xform_name(name, "-") == command]
    known = {f"--{xform_name(member, '-')}" for member in model.operation_model(name).input_shape.members}
    assert {word for word in rest if word.startswith("--")} <= known | AWS_OWN_FLAGS
    assert "--payload" not in rest or json.loads(rest[rest.index("--payload") + 1])


def run_shell(block):
    for line in block.replace("\\\n", " ").splitlines():
        match shlex.split(line, comments=True):
            case [] | ["export", *_]:
                pass
            case ["episitrep", *words]:
                run_episitrep(words)
            case ["make", *words]:
                subprocess.run(["make", "-n", *words], cwd=ROOT, check=True, capture_output=True)
            case ["aws", *words]:
                check_aws(words)
            case ["python", "-m", module, *_]:
                assert importlib.util.find_spec(module)
            case ["pip", "install", "."] | [".venv-sam/bin/sam", "local", *_]:
                pass  # `make check-install` installs it, and `sam local` needs Docker.
            case _:
                pytest.fail(f"No test knows how to run: {line}")


def run_console(block, capsys):
    """A command, and lines that it must print."""
    command, *shown = block.replace("\\\n", " ").splitlines()
    capsys.readouterr()
    run_shell(command.removeprefix("$ "))
    printed = " ".join(capsys.readouterr().out.split())
    assert [line for line in shown if line != "..." and " ".join(line.split()) not in printed] == []


def run_toml(block):
    if "columns]" in block:
        assert from_toml(block)
        return
    named = re.match(r"# (\S+\.toml)\n", block)
    path = Path(named[1] if named else "example.toml")
    path.write_text(block if "[datasets." in block else f"[datasets.example]\n{block}", encoding="utf-8")
    assert load_config(path)


def is_excerpt(block):
    sources = (ROOT / "layers" / "core" / "episitrep").rglob("*.py")
    return any(" ".join(block.split()) in " ".join(text_of(path).split()) for path in sources)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, request, tmp_path, monkeypatch, capsys):
    blocks = [(kind, block) for _, kind, block in FENCE.findall(text_of(page)) if kind != "text"]
    if any("../shared/data" in block for _, block in blocks):
        (tmp_path / "shared").symlink_to(request.getfixturevalue("data").parent)
    if not any("--pdf" in block for _, block in blocks):
        request.getfixturevalue("no_pictures")
    (tmp_path / "clone").mkdir()
    (tmp_path / "clone" / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path / "clone")
    monkeypatch.setattr(ThreadingHTTPServer, "serve_forever", lambda _: None)
    names = {}
    runners = {
        "sh": run_shell,
        "console": lambda block: run_console(block, capsys),
        "toml": run_toml,
        "json": json.loads,
        "python": lambda block: is_excerpt(block) or exec(block, names),
    }
    for kind, block in blocks:
        assert kind in runners, f"Mark this as sh, console, python, toml, json or text: {block}"
        runners[kind](block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            assert anchor in map(anchor_of, headings_of(linked)), f"{target}#{anchor}"


def test_the_code_names_only_pages_and_headings_that_exist():
    folders = ("benchmarks", "functions", "infra", "layers", "site")
    files = [
        *ROOT.iterdir(),
        *(
            path
            for folder in folders
            for path in (ROOT / folder).rglob("*")
            if "node_modules" not in path.parts
        ),
    ]
    code = "\n".join(
        text_of(path) for path in files if path.suffix in (".py", ".js", ".html", ".yaml", ".toml", ".mk")
    )
    named = re.findall(r'(?:["“]([^"“”\n]+)["”] in )?(docs/[\w-]+\.md)(?:#([\w-]+))?', code)

    assert named
    for heading, page, anchor in named:
        anchors = ["", *map(anchor_of, headings_of(ROOT / page))]
        assert anchor_of(heading) in anchors and anchor in anchors, (page, heading, anchor)


def test_the_readmes_scores_are_those_of_the_page_on_forecasts():
    figure = r"\b0\.\d\d\b|\d+\.\d%"
    scores = re.search(r"\*\*Out of sample.*?\*\*In sample.*?\n-", text_of(PAGES[0]), re.DOTALL)[0]
    rows = [line for line in text_of(ROOT / "docs" / "forecast.md").splitlines() if line.startswith("|")]
    # Each row's ratio and its 95% coverage. Nearly any figure would be somewhere in the whole page.
    measured = {found[at] for row in rows if (found := re.findall(figure, row)) for at in (0, -1)}

    assert set() < set(re.findall(figure, scores)) <= measured


def test_the_manual_names_every_flag_or_its_setting_and_no_flag_that_is_gone(capsys):
    flags = set()
    for command in COMMANDS:
        with pytest.raises(SystemExit):
            main([command, "--help"])
        flags |= set(re.findall(r"--[a-z][a-z-]*[a-z]", capsys.readouterr().out))
    manual = "\n".join(map(text_of, PAGES))
    own = re.sub(r"^.*(aws |sam |curl |pip |--cli-|--env-vars|python -m).*$", "", manual, flags=re.MULTILINE)

    assert set(re.findall(r"(?<![\w#-])--[a-z][a-z-]*[a-z]", own)) <= flags
    names = {
        flag: (
            flag.replace("--no-", "--"),
            *(form.format(flag[2:].replace("-", "_")) for form in ("`{}`", "\n{} = ")),
        )
        for flag in flags
    }
    assert {flag for flag in flags if not any(name in manual for name in (flag, *names[flag]))} == set()


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of(PAGES[0])] == []
