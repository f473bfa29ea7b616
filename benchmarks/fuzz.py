"""Coverage-guided fuzzing of the parser. Needs `pip install atheris`.

python -m benchmarks.fuzz -max_total_time=600
"""

import sys

import atheris

with atheris.instrument_imports(include=["loaders", "kb"]):
    from tests.loaders.invariants import PIECES, check_parser


def one_input(data: bytes) -> None:
    # Bytes above ASCII stand for whole pieces of ATF, which mutation would be slow to spell.
    check_parser("".join(chr(byte) if byte < 128 else PIECES[byte % len(PIECES)] for byte in data))
    check_parser(data.decode("utf-8", "replace"))


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
