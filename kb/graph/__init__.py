"""The graph model and the two stores. Only this knows an engine."""
