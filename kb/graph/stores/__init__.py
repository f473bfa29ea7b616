"""The embedded store and Neo4j, and what they share. Only these know an engine."""
