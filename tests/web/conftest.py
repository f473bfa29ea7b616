import base64

import pytest

PIXEL = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
)


@pytest.fixture(scope="session")
def glyphs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("glyphs")
    for name in ("M056-F", "M347", "M701"):
        (folder / f"{name}.png").write_bytes(base64.b64decode(PIXEL))
    return folder
