"""Whose work is being shown."""

CDLI = "Transliterations: Cuneiform Digital Library Initiative (CDLI), https://cdli.earth"
SYNTHETIC = "Synthetic sample: generated tablets, not real ones."
GLYPHS = (
    "Sign drawings: after Jacob Dahl's sign list, from sfu-natlang/pe-decipher-toolkit (LGPL-3.0)"
)
EXPERT_LABELS = "Expert labels: Born, Monroe, Kelley and Sarkar (2023) and their domain experts"


def corpus_credit(synthetic: bool) -> str:
    return SYNTHETIC if synthetic else CDLI
