"""Fixtures of the vendor tests, which hold the built binary against other people's libraries."""

from pathlib import Path

import pytest

from harness import Walshc, data_dir

NO_DATA = "the outside data is not at ../shared; set WALSHC_DATA to run this test"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--thorough", action="store_true", help="give the slow parsers the big files too")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "files(*patterns, where=None): run on each outside file that matches, as path")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    marker = metafunc.definition.get_closest_marker("files")
    if marker is None:
        return
    folder = data_dir()
    if folder is None:
        metafunc.parametrize("path", [pytest.param(None, marks=pytest.mark.skip(reason=NO_DATA))])
        return
    paths: list[Path] = []
    for pattern in marker.args:
        matches = sorted(filter(marker.kwargs.get("where"), folder.glob(pattern)))
        if not matches:
            raise FileNotFoundError(f"no outside data matches {pattern}")
        paths += matches
    metafunc.parametrize("path", paths, ids=[f"{path.parent.name}/{path.stem}" for path in paths])


@pytest.fixture(scope="session")
def walshc(tmp_path_factory: pytest.TempPathFactory) -> Walshc:
    return Walshc.build(tmp_path_factory.mktemp("walshc"))
