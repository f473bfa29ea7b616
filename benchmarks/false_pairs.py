"""Tested queries on shuffled corpora: python -m benchmarks.false_pairs CORPUS CATALOGUE."""

import argparse
import logging
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.workbench.sign_pairs import WAYS, found_in_noise


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("catalog", type=Path)
    parser.add_argument("--corpora", type=int, default=20)
    given = parser.parse_args()
    logging.disable(logging.WARNING)
    runs_with_any = Counter[str]()
    with TemporaryDirectory() as folder:
        for seed in range(given.corpora):
            found = found_in_noise(given.corpus, given.catalog, seed, Path(folder))
            runs_with_any.update(name for name, count in found.items() if count)
    for name in WAYS:
        print(f"{name}: something is found in {runs_with_any[name]} of {given.corpora}")


if __name__ == "__main__":
    main()
