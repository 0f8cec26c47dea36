import pytest

from tests.support.folders import mixed_folder


@pytest.fixture
def folder(tmp_path):
    return mixed_folder(tmp_path)
