import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public_data():
    """The folder of public instances and lists, which are not part of this project."""
    folder = os.environ.get("CRPSO_PUBLIC_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set CRPSO_PUBLIC_DATA to a folder with solomon/, homberger/ and lists/")
    return Path(folder)


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    """No test touches the user's own saved runs."""
    monkeypatch.setenv("CRPSO_DATA_DIR", str(tmp_path / "crpso-data"))
