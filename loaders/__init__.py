"""Files and downloads in, plain records out. Internal: the public API is `kb`."""
