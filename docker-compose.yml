# Put NEO4J_PASSWORD in .env as docs/stores.md shows, and run: docker compose up --wait
# Browser: http://localhost:7474    Store: --db .env
services:
  neo4j:
    image: neo4j:5.26-community
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD to at least 8 characters, without a slash}"
      NEO4J_dbms_usage__report_enabled: "false"
    volumes:
      - neo4j-data:/data
    healthcheck:
      # Without a login: a volume keeps its first password, whatever NEO4J_PASSWORD says later.
      test: ["CMD-SHELL", "wget --quiet -O /dev/null http://localhost:7474"]
      interval: 10s
      timeout: 20s
      retries: 12
      start_period: 20s

volumes:
  neo4j-data:
