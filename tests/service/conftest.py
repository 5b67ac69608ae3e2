import pytest


@pytest.fixture(params=["host", "micropython"])
def target(request):
    if request.param == "micropython":
        request.getfixturevalue("micropython")
    return request.param
