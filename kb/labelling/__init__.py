"""Which system each numeral is in: features, classifiers, sums and their evaluation. Pure."""
