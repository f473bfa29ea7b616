// Where a sign stands
//
// On how many tablets it heads the text, opens an entry, stands inside one, or stands just before
// an amount. One tablet can have it in several places, and a place that a break hides is left out.
//
// @purpose Signs in company
// @param sign: sign? = "" -- Only this sign; empty for all
// @param place: any|header|first|inside|object = any -- Only signs that mostly stand there
// @param limit: int = 50 -- The most rows

MATCH (s:Sign)
// @found signs: UNWIND $found AS s WITH s
WHERE s.as_header + s.as_first + s.as_inside + s.as_object > 0 AND $sign IN ['', s.id]
WITH s, CASE
  WHEN s.as_header >= s.as_first AND s.as_header >= s.as_inside AND s.as_header >= s.as_object
    THEN 'header'
  WHEN s.as_first >= s.as_inside AND s.as_first >= s.as_object THEN 'first'
  WHEN s.as_inside >= s.as_object THEN 'inside'
  ELSE 'object' END AS mostly
WHERE $place IN ['any', mostly]
RETURN s.id AS sign, mostly, s.tablets AS tablets, s.as_header AS as_header,
       s.as_first AS as_first, s.as_inside AS as_inside, s.as_object AS as_object
ORDER BY tablets DESC, sign
LIMIT $limit
