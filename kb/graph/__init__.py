"""The graph: its `model`, a parser of `cypher`, and the `stores`, which take `tables` and give
`results`."""
