// Strings that differ by one sign
//
// Each sequence is listed with the other strings that share all its signs but one. The two signs
// may be one sign, two spellings of one sound, or simply two things that one person had: this is a
// list, and no test. `likeness` is that of the two signs over all their uses, if they are close.
//
// @purpose Signs in company
// @leads sequence tablets spelling spelling_tablets example
// @param sign: sign? = "" -- Only where this sign replaces or is replaced; empty for all
// @param min_length: int = 3 -- The fewest signs; in a string of two, only variants are listed
// @param limit: int = 50 -- The most rows

MATCH (s:Sequence)-[r:HAS_SUBSTITUTE]->(other:Sign)
// @found substitutions: UNWIND $found AS r MATCH (other:Sign {id: r.sign}) WITH r.sequence AS s, r, other
WHERE s.length >= $min_length
  AND (r.tablets < s.tablets OR (r.tablets = s.tablets AND s.id < r.spelling))
WITH s, r, other, split(s.id, ' ')[r.position] AS own
WHERE $sign IN ['', own, other.id]
WITH s, r, other, own ORDER BY s.rank, r.tablets DESC, r.spelling LIMIT $limit
OPTIONAL MATCH (other)<-[alike:USED_LIKE]-(:Sign {id: own})
RETURN s.id AS sequence, s.tablets AS tablets, r.spelling AS spelling,
       r.tablets AS spelling_tablets, own AS sign, other.id AS substitute,
       alike.score AS likeness, r.example AS example
ORDER BY s.rank, spelling_tablets DESC, spelling
