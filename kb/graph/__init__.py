"""The graph model, the rows that fill it, and the two stores. Only this knows an engine."""
