// Tablets that use more than one number system
//
// Only numerals that a single system can read are counted, so nothing here is inferred. Those
// that lost their end are left out, as in the paper, and so are those that a note corrects.
//
// @purpose Counted or measured

MATCH (n:Numeral)
WHERE size(n.systems) = 1 AND n.damage IN ['none', 'start'] AND NOT n.corrected
// @in AND n.tablet IN $selected
WITH n.tablet AS tablet, n.systems[0] AS system, count(*) AS numerals
ORDER BY system
WITH tablet, collect(system) AS systems, collect(numerals) AS numerals
WHERE size(systems) > 1
RETURN tablet, systems, numerals
ORDER BY tablet
