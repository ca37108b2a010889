import json
from collections import Counter

import pytest

from benchmarks.memory_store import remembering
from episitrep.pipeline import analyse, keys, prepare
from episitrep.pipeline.site_files import site_files
from episitrep.settings.dataset import DatasetSettings
from episitrep.settings.table import TableOptions
from tests.cloud import linked_paths
from tests.counts import panel_of
from tests.reports import episitrep

TIMESTAMPS = ("retrieved_at", "published_at")


def timeless(data):
    return json.loads(data, object_hook=lambda found: {k: v for k, v in found.items() if k not in TIMESTAMPS})


def test_a_real_ecdc_file_gives_the_same_json_as_the_command_line(cloud, data, tmp_path, monkeypatch):
    # A region whose input is the same to the byte is not analysed twice.
    monkeypatch.setattr(analyse, "region_files", remembering(analyse.region_files))
    cloud.enforces_roles = False
    cloud.configure(DatasetSettings("ecdc", (str(data / "ecdc" / "ecdc_worldwide_2020-04-16.csv"),)))
    cloud.delivery.fire_schedules()
    cloud.delivery.drain()
    assert episitrep("run", "--config", cloud.folder / "datasets.toml", "--out", tmp_path) == 0

    local = {path.relative_to(tmp_path).as_posix(): path for path in (tmp_path / "api").rglob("*.*")}
    assert cloud.site.listing("api/") == sorted(local)
    assert len(cloud.latest("ecdc")["regions"]) > 2 * keys.SHARD_SIZE
    for key, path in local.items():
        if key.endswith((".json", ".csv")):
            read = timeless if key.endswith(".json") else bytes
            assert read(cloud.site.object(key).value) == read(path.read_bytes()), key


def test_publish_puts_the_site_in_place_with_its_types_and_cache_times(cloud):
    cloud.site.empty()
    cloud.run(cloud.counts())

    def headers(key):
        found = cloud.s3.head_object(Bucket=cloud.site.name, Key=key)
        return found["ContentType"], found["CacheControl"]

    assert {key: cloud.site.object(key).value for key in site_files()} == site_files()
    assert headers("index.html") == ("text/html; charset=utf-8", "public, max-age=60")
    assert headers("api/v1/wards/latest.json") == ("application/json", "public, max-age=60")
    assert headers(cloud.latest()["regions"][0]["png"]) == (
        "image/png",
        "public, max-age=31536000, immutable",
    )


@pytest.mark.parametrize(
    "name", ["a b+c%20.csv", "données é 東京.csv", "x/y/../../../../raw/z.csv", "a//b?#&=.csv"]
)
def test_an_odd_file_name_neither_breaks_an_event_nor_leaves_its_prefix(cloud, name):
    cloud.run(cloud.counts(["North"]), f"wards/{name}")

    assert cloud.latest()["sources"][0]["name"] == name.rpartition("/")[2]
    assert cloud.data.listing("inbox/") == [f"inbox/wards/{name}"]
    assert [key for key in cloud.data.listing() if ".csv" in key and "attachments/" not in key] == [
        f"inbox/wards/{name}"
    ]


def test_odd_region_ids_neither_break_an_event_nor_leave_their_prefix(cloud, monkeypatch):
    odd = ["a b+c", "Ñandú é", "x/y", "..", "../../latest", "50%2F", "A B+C"]

    # The readers make tame ids of any name, so that only this can show that the stages do not rely on it.
    monkeypatch.setattr(prepare, "read_run", lambda *_: panel_of({id: range(40) for id in odd}))
    cloud.run(cloud.counts())

    summary = cloud.latest()
    rows = {row["id"]: row for row in summary["regions"]}
    assert summary["complete"] and set(odd) <= set(rows)
    folder = keys.report_folder("wards", summary["report"])
    for id in odd:
        assert rows[id]["json"].rpartition("/")[0] == f"{folder}regions"
        assert cloud.site.json(rows[id]["json"])["id"] == id
    assert not [key for key in cloud.data.listing() + cloud.site.listing() if ".." in key or " " in key]


def test_odd_region_names_reach_the_report_as_they_were_written(cloud):
    names = ["St Mary's / east", "Ñandú é", "../../latest", "a+b c"]
    cloud.run(cloud.counts(names))

    assert set(names) <= {row["name"] for row in cloud.latest()["regions"]}
    assert all(path in cloud.site for path in linked_paths(cloud.latest()))


def test_no_stages_requests_grow_faster_than_the_regions(cloud, monkeypatch):
    # Shards and pages of a listing are shrunk, so that a few dozen regions behave like tens of thousands.
    monkeypatch.setattr(keys, "SHARD_SIZE", 4)
    monkeypatch.setenv("MOTO_S3_DEFAULT_MAX_KEYS", "4")

    def requests(regions):
        cloud.reset()
        cloud.configure(DatasetSettings("wards", table=TableOptions(cumulative=False)))
        cloud.enforces_roles, made = False, Counter()
        cloud.intercept = lambda operation, parameters, call: made.update([cloud.function]) or call()
        cloud.run(cloud.counts([f"Ward {number}" for number in range(regions - 1)], days=20))
        cloud.sweep(hours=2)
        assert len(cloud.latest()["regions"]) == regions
        return made

    few, many = requests(12), requests(36)
    assert set(many) == set(cloud.stack.functions)
    assert {stage: many[stage] / few[stage] for stage in many if many[stage] > 3.15 * few[stage]} == {}
