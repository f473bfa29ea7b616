// Signs that stand before numerals of several systems
//
// Only numerals that a single system can read are counted; those that lost their end, or that a
// note corrects, are left out. Such a sign may describe what is counted rather than name it.
//
// @purpose Counted or measured

MATCH (n:Numeral)
WHERE size(n.systems) = 1 AND n.damage IN ['none', 'start'] AND n.object IS NOT NULL
  AND NOT n.corrected
// @in AND n.tablet IN $selected
WITH n.object AS sign, n.systems[0] AS system, count(*) AS numerals, min(n.id) AS example
ORDER BY system
WITH sign, collect(system) AS systems, collect(numerals) AS numerals, collect(example) AS examples
WHERE size(systems) > 1
RETURN sign, systems, numerals, examples
ORDER BY sign
