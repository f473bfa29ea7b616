// The systems that a sign is counted in
//
// The numerals just after the sign. Certain ones have one reading or a note; the rest are
// inferred, partly from this very sign, so they are no independent evidence about it.
//
// @param sign: sign = M288 -- The counted sign

MATCH (:Sign {id: $sign})<-[:COUNTS]-(n:Numeral)
WITH n, n.basis IN ['notation', 'note'] AS certain
RETURN coalesce(n.system, 'none') AS system,
       count(*) AS numerals,
       count(CASE WHEN certain THEN 1 END) AS certain,
       count(CASE WHEN NOT certain AND n.system IS NOT NULL THEN 1 END) AS inferred,
       round(avg(CASE WHEN NOT certain THEN n.confidence END) + 1e-9, 3) AS mean_confidence,
       count(DISTINCT n.tablet) AS tablets,
       min(n.id) AS example
ORDER BY numerals DESC, system
