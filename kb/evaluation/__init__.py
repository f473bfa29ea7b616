"""How good the labels are, and how our figures stand to the paper's."""
