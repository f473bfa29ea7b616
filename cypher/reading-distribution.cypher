// Numerals by the systems that can read them
//
// The paper's Table 1. As there, numerals that lost their end are left out, and those that lost
// only their start are kept.
//
// @purpose How the labels were made

MATCH (n:Numeral)
WHERE n.damage IN ['none', 'start'] AND n.systems IS NOT NULL
// @in AND n.tablet IN $selected
WITH n.systems AS systems, count(*) AS numerals
WITH size(systems) AS size, reduce(name = '', system IN systems | name + system) AS name, numerals
RETURN CASE size WHEN 0 THEN 'none' ELSE name END AS systems, numerals
ORDER BY size, systems
