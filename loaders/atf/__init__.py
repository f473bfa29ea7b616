"""CDLI's ATF format, as proto-Elamite transliterations use it."""
