"""Where downloads are kept."""

import os
from pathlib import Path

import platformdirs

APPLICATION = "proto-elamite-kb"


def cache_folder() -> Path:
    return Path(os.environ.get("KB_CACHE") or platformdirs.user_cache_path(APPLICATION)).resolve()


def glyph_folder() -> Path:
    return cache_folder() / "glyphs"
