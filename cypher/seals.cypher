// The seals, and the tablets that bear them
//
// Only identified seals are listed, each under the lowest of its PES numbers. `uncertain` names the
// tablets on which the editor doubts it. `kb dossier 'seal PES0329'` says what sets them apart.
//
// @purpose Tablets that belong together
// @param min_tablets: int = 1 -- The fewest tablets
// @param limit: int = 100 -- The most rows

MATCH (s:Seal)<-[r:SEALED_WITH]-(t:Tablet)
// @in WHERE t.id IN $selected
WITH s, t, r ORDER BY t.id
WITH s, collect(t.id) AS bearing, collect(CASE WHEN r.uncertain THEN t.id END) AS uncertain
WHERE size(bearing) >= $min_tablets
RETURN s.id AS seal, size(bearing) AS tablets, coalesce(s.aliases, []) AS aliases, bearing,
       uncertain
ORDER BY tablets DESC, seal
LIMIT $limit
