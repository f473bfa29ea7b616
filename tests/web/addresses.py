"""A page of each kind on the real corpus, for the tests that sweep them all."""

from urllib.parse import urlencode

from kb.queries.questions import questions
from kb.workbench.table_rows import EXAMPLE

A_GRAPH = "/console?q=MATCH+p=(:Ratio)-[:OF]->()+RETURN+p+LIMIT+9"
OWN_PAGES = [
    *("/", "/search?q=MDP", "/tablets", "/tablet/P008105", "/tablet/P008791?view=compact"),
    *("/signs", "/signs?by=family", "/sign/M288?page=2", "/sign/M347", "/sign/M036+1(N30D)"),
    "/sign/M218?by=object",
    *("/digit/N39B", "/numeral/P008014:6:num", "/ratios", "/ratio/M056~f:M288:5/2", "/rates"),
    *("/rate/run:M288:1/2", "/findings", "/test", "/test?claim=M376+is+S", "/try", "/notes"),
    "/test/saved",
    *("/note?target=P008791:7", "/note?kind=label&target=P008014:6:num&text=D", "/questions"),
    *("/console", A_GRAPH, "/question/rates"),
    *("/tablet/P008294/table", "/tablet/P008844/table", "/test?claim=M288+per+M054+is+1/2"),
    *("/sequences?min_length=3", "/sequence/M377~e%20M347%20M371", "/sign/M263~*", "/sign/M362+*"),
    *("/concordance", "/concordance?signs=M124+*+M288&sort=before", "/values"),
    *("/test?claim=M157+like+M157~a", "/note?kind=merge&target=M157~a&text=M157"),
    *("/dossiers", "/seal/PES0329", "/dossier?in=cluster+4", "/tablets?in=seal+PES0329"),
    *("/dossier?in=seal+PES0329&against=sign+M346", "/search?q=total"),
    f"/console?{urlencode({'q': EXAMPLE, 'test': 1})}",
    *("/question/sign-pairs?in=volume+MDP+17&limit=5", "/test?claim=M288+larger+than+M297"),
    *("/totals", "/totals?by=holder&in=seal+PES0329", "/totals?by=tablet&goods=M288&page=2"),
    *("/totals/lines?goods=M346&unit=count", "/test?claim=N14+is+6+N01+in+C"),
    *("/compare", "/compare?tablet=P008294&tablet=P008389"),
]
PAGES = list(dict.fromkeys([*OWN_PAGES, *(f"/question/{name}" for name in questions())]))
