"""The default store: a folder of plain files, with an ArcadeDB graph derived from them."""
