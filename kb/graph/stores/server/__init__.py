"""Neo4j over Bolt, and a local server to run it on."""
