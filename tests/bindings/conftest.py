import pytest


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_configure(config):
    # The grids are tiny on purpose. Tests of warnings ask for them.
    config.addinivalue_line("filterwarnings", "ignore::sotto.ResultWarning")
