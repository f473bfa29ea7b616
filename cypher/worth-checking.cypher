// Where an expert's label would settle the most
//
// Undecided values that an assumption about a sign, or a label on one numeral of a tablet, would
// reach. Those of the same object are nearly always settled, and about a third of those nearby, on
// the same tablets: `kb try --assume` shows which.
//
// @purpose What to check
// @param kind: all|sign|numeral = all -- Signs to assume, or numerals to label
// @param limit: int = 30 -- The most rows

MATCH (n:Numeral)
WHERE NOT n.decided AND n.alternatives IS NOT NULL AND n.role <> 'edge'
// @in AND n.tablet IN $selected
WITH n.tablet AS tablet, n.object AS object, count(*) AS undecided, min(n.id) AS first
WITH tablet, object, undecided, first, CASE WHEN object IS NULL THEN 1 ELSE undecided END AS own
ORDER BY own DESC, object, first
WITH tablet, sum(undecided) AS on_tablet, collect({object: object, own: own, first: first}) AS groups
UNWIND [['numeral', groups[0].first, groups[0]]]
     + [g IN groups WHERE g.object IS NOT NULL | ['sign', g.object, g]] AS option
WITH option[0] AS kind, option[1] AS target, option[2] AS g, on_tablet
WHERE $kind IN ['all', kind]
WITH kind, target, sum(g.own) - CASE kind WHEN 'numeral' THEN 1 ELSE 0 END AS same_object,
     sum(on_tablet - g.own) AS nearby, count(*) AS tablets, min(g.first) AS example
RETURN target, kind, same_object, nearby, tablets, example
ORDER BY same_object + nearby / 3.0 DESC, target
LIMIT $limit
