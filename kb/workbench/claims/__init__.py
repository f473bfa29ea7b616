"""Testing a scholar's claim against what digits and arithmetic establish."""
