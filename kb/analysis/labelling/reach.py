"""Which numerals a scholar's labels and assumptions reach."""

import numpy as np

from kb.analysis.labelling.design import Floats
from kb.analysis.labelling.fitting import Labelling


def rows_reached(unnoted: Labelling, noted: Labelling) -> list[int]:
    """All those on a tablet where a note speaks, or where any step of a label is not as it was."""
    mates, tablet_of = noted.model.mates, noted.model.design.tablet_of
    if noted.paper:  # that classifier learns everything anew
        return list(range(len(mates.amounts)))
    differs = np.array([bool(each.noted) for each in mates.amounts], bool)
    differs |= unnoted.model.has_evidence != noted.model.has_evidence
    for before, after in zip(_probabilities(unnoted), _probabilities(noted), strict=True):
        differs |= (before != after).any(axis=1)
    return np.flatnonzero(np.isin(tablet_of, tablet_of[differs])).tolist()


def _probabilities(labelling: Labelling) -> list[Floats]:
    alone, context, combined = labelling.decisions
    steps = (*context.of_measure, *context.of_system)
    return [alone.p, *(step.p for step in steps), combined.prediction.p]
