"""The Python clients of run.js: clients.py (sparqlwrapper | rdflib) ENDPOINT."""
import sys

from rdflib import Graph, Literal, URIRef

TEXT = Literal('Åse + "Bo" & 😀', lang="no")
TRIPLE = (URIRef("urn:s"), URIRef("http://example.org/p"), TEXT)


def sparqlwrapper(endpoint):
    from SPARQLWrapper import CSV, GET, JSON, JSONLD, POST, POSTDIRECTLY, TURTLE, URLENCODED, XML, SPARQLWrapper

    def run(text, form, method, encoding):
        client = SPARQLWrapper(endpoint, returnFormat=form)
        client.setCredentials("me", "secret")
        client.setMethod(method)
        client.setRequestMethod(encoding)
        client.setQuery(text)
        return client.query()

    run("INSERT DATA { %s }" % " ".join(term.n3() for term in TRIPLE), XML, POST, URLENCODED)
    for way in [(GET, URLENCODED), (POST, URLENCODED), (POST, POSTDIRECTLY)]:
        select, construct = "SELECT ?o { ?s ?p ?o }", "CONSTRUCT WHERE { ?s ?p ?o }"
        assert run(select, JSON, *way).convert()["results"]["bindings"][0]["o"]["value"] == str(TEXT)
        assert run(select, XML, *way).convert().getElementsByTagName("literal")[0].firstChild.data == str(TEXT)
        assert run(select, CSV, *way).convert().decode() == 'o\r\n"Åse + ""Bo"" & 😀"\r\n'
        assert run("ASK { ?s ?p ?o }", JSON, *way).convert()["boolean"] is True
        assert list(run(construct, XML, *way).convert()) == [TRIPLE]
        assert list(run(construct, JSONLD, *way).convert()) == [TRIPLE]
        assert list(Graph().parse(data=run(construct, TURTLE, *way).convert(), format="turtle")) == [TRIPLE]


def rdflib(endpoint):
    from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

    store = SPARQLUpdateStore(endpoint, endpoint, auth=("me", "secret"))
    graph = Graph(store, identifier=URIRef("urn:g"))
    graph.add(TRIPLE)
    graph.update("INSERT DATA { <urn:t> <urn:p> 7 }")
    assert len(graph) == 2
    assert list(graph.triples((TRIPLE[0], None, None))) == [TRIPLE]
    assert [row.n.toPython() for row in graph.query("SELECT ?n { <urn:t> ?p ?n }")] == [7]
    assert list(store.contexts()) == [URIRef("urn:g")]
    graph.remove((URIRef("urn:t"), None, None))
    assert list(graph) == [TRIPLE]


{"sparqlwrapper": sparqlwrapper, "rdflib": rdflib}[sys.argv[1]](sys.argv[2])
