"""Which system each numeral is in: features, classifiers and joining the evidence."""
