// Signs that stand before numerals of several systems
//
// Only numerals that a single system can read are counted. Those that lost their end, and whatever
// an editor restored or queried or a note corrects, are left out. Such a sign may be a holder's, or
// describe what is counted rather than name it. `multi-system-lines` lists the lines.
//
// @purpose Counted or measured
// @opens multi-system-lines
// @param place: object|entry = object -- Just before the numeral, or anywhere in its line, as the paper has it

MATCH (n:Numeral)
WHERE size(n.systems) = 1 AND n.damage IN ['none', 'start']
  AND NOT (n.corrected OR n.restored OR n.uncertain)
// @in AND n.tablet IN $selected
MATCH (n)<-[:HAS_NUMERAL]-(e:Entry)-[h:HAS_SIGN]->(s:Sign)
WHERE NOT (h.restored OR h.uncertain) AND e.correction IS NULL
  AND ($place = 'entry' OR (s.id = n.object AND h.position = size(split(e.sequence, ' ')) - 1))
WITH s.id AS sign, n.systems[0] AS system, count(DISTINCT n.id) AS numerals, min(n.id) AS example
ORDER BY system
WITH sign, collect(system) AS systems, collect(numerals) AS numerals, collect(example) AS examples
WHERE size(systems) > 1
RETURN sign, systems, numerals, examples
ORDER BY sign
