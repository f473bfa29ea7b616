"""Labels that repeat or start again, which show a line pasted twice or a tag that is lost."""

import re

from loaders.records import Remark

_NUMBER = re.compile(r"\d{1,9}", re.A)


def slip_between(above: str, label: str) -> Remark | None:
    """For two lines that follow each other in one column, with nothing lost between them."""
    if label and label == above:
        return "structure", f"the label '{label}.' repeats. Is the line there twice?"
    before, now = (_NUMBER.match(text) for text in (above, label))
    # A prime starts a count of its own.
    if before and now and int(now[0]) < int(before[0]) and above.count("'") >= label.count("'"):
        cause = "Is a tag such as @reverse lost?" if int(now[0]) == 1 else "Check their order"
        return "structure", f"the labels go back from '{above}.' to '{label}.'. {cause}"
    return None
