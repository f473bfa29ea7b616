"""Reading a store: Cypher, named questions, and values as text."""
