// Numerals on which the methods disagree
//
// The paper's classifier, the joint model alone, and the label that the graph gives. Those that
// rest on more than context come first, then the most confident.
//
// @purpose How the labels were made
// @param limit: int = 50 -- The most rows

MATCH (n:Numeral)
// @in WHERE n.tablet IN $selected WITH n
WHERE n.bootstrap_system <> n.system OR n.model_system <> n.system
RETURN n.id AS numeral, n.object AS object, n.notation AS notation,
       n.bootstrap_system AS bootstrap, n.model_system AS model, n.system AS system,
       n.basis AS basis, n.confidence AS confidence
ORDER BY basis = 'model', confidence DESC, numeral
LIMIT $limit
