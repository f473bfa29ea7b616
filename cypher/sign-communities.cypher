// Groups of signs that keep company
//
// Louvain communities in the network of signs that attract each other on two tablets or more.
// Their borders move with the seed.
//
// @purpose Signs in company
// @param examples: int = 10 -- How many of each group's commonest signs to list

MATCH (s:Sign)
// @found communities: UNWIND $found AS s WITH s
WHERE s.community IS NOT NULL
WITH s ORDER BY s.tablets DESC, s.id
RETURN s.community AS community, count(*) AS size, collect(s.id)[..$examples] AS signs
ORDER BY community
