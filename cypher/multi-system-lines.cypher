// The lines that prove a sign's systems
//
// The numerals that `multi-system-signs` counts for one sign.
//
// @purpose Counted or measured
// @param sign: sign = M288 -- The sign
// @param place: object|entry = object -- Just before the numeral, or anywhere in its line
// @param limit: int = 500 -- The most rows

MATCH (s:Sign {id: $sign})<-[h:HAS_SIGN]-(e:Entry)-[:HAS_NUMERAL]->(n:Numeral)
WHERE size(n.systems) = 1 AND n.damage IN ['none', 'start']
  AND NOT (n.corrected OR n.restored OR n.uncertain)
  AND NOT (h.restored OR h.uncertain) AND e.correction IS NULL
  AND ($place = 'entry' OR (s.id = n.object AND h.position = size(split(e.sequence, ' ')) - 1))
// @in AND n.tablet IN $selected
RETURN DISTINCT n.systems[0] AS system, n.id AS numeral, e.text AS text, n.notation AS notation
ORDER BY system, numeral
LIMIT $limit
