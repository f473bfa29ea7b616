// The lines behind a sign's function
//
// For a figure of `sign-functions`, one line of each tablet that it counts.
//
// @purpose Signs in company
// @param sign: sign = M288 -- The sign
// @param use: goods|total|holder|header|last|first = goods -- What it is, or where it stands
// @param limit: int = 500 -- The most rows

MATCH (s:Sign {id: $sign})
UNWIND CASE $use
  WHEN 'goods' THEN s.goods_lines WHEN 'total' THEN s.total_lines
  WHEN 'holder' THEN s.holder_lines WHEN 'header' THEN s.header_lines
  ELSE [(s)<-[h:HAS_SIGN]-(line:Entry)-[:HAS_NUMERAL]->(n:Numeral)
    WHERE NOT (h.restored OR h.uncertain) AND line.correction IS NULL AND line.role <> 'edge'
      AND CASE $use WHEN 'last' THEN n.object = s.id
          ELSE h.position = 0 AND line.sequence <> s.id END | line.id]
  END AS found
WITH split(found, ':')[0] AS tablet, min(found) AS entry
MATCH (e:Entry {id: entry})
RETURN entry, e.text AS text, e.amount AS amount
ORDER BY entry
LIMIT $limit
