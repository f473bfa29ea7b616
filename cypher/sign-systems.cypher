// The systems of the numerals just after a sign
//
// Certain ones have one reading, and the editor restored or queried neither a digit nor the sign.
// The rest are noted, assumed, corrected, or inferred partly from this very sign, so they are no
// evidence about it.
//
// @purpose Counted or measured
// @param sign: sign = M288 -- The sign

MATCH (:Sign {id: $sign})<-[:COUNTS]-(n:Numeral)
// @in WHERE n.tablet IN $selected
WITH n, n.basis = 'notation' AND NOT (n.restored OR n.uncertain OR n.corrected
       OR n.object_doubted) AS certain,
     n.basis IN ['note', 'assumption'] OR n.corrected AS noted
RETURN coalesce(n.system, 'none') AS system,
       count(*) AS numerals,
       count(CASE WHEN certain THEN 1 END) AS certain,
       count(CASE WHEN NOT (certain OR noted) AND n.system IS NOT NULL THEN 1 END) AS inferred,
       count(CASE WHEN noted THEN 1 END) AS noted,
       round(avg(CASE WHEN NOT (certain OR noted) THEN n.confidence END) + 1e-9, 3)
         AS mean_confidence,
       count(DISTINCT n.tablet) AS tablets,
       min(n.id) AS example
ORDER BY numerals DESC, system
