"""Load, convert and label: the one place that joins loaders, inference and stores."""
