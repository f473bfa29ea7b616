// Things to check on the tablets
//
// The most promising first. The slip may be the editor's or the scribe's, or there may be none:
// the score ranks, and is not a probability.
//
// @purpose What to check
// @param kind: all|broken-ratio|total-off|two-counting-systems|invalid-notation|digit-order|digit-value|conflict|against-assumption|translation|lost-amount|unreadable|structure|repair = all -- The kind of finding; all leaves out lost amounts, and repairs to the input
// @param limit: int = 50 -- The most rows

MATCH (f:Finding)
// @in WHERE f.tablet IN $selected WITH f
WHERE f.kind = $kind OR ($kind = 'all' AND NOT f.kind IN ['lost-amount', 'repair'])
RETURN f.target AS target, f.kind AS kind, f.score AS score, f.suggestion AS suggestion,
       f.message AS message
ORDER BY score DESC, f.id
LIMIT $limit
