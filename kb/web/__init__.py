"""The explorer: a site over one store, served or written out as files."""
