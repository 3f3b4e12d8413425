"""Requests, negotiation, status codes and the other paths."""
import json

from rdflib import Graph, Namespace, URIRef

from harness import COUNT, EX, NODES, PREFIX, TSV, Reply, ServerCase, chain, read_to_end, target

JSON = "application/sparql-results+json"
XML = "application/sparql-results+xml"
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
DIRECT = {"Content-Type": "application/sparql-query"}
GRAPH = PREFIX + "CONSTRUCT WHERE { :n1 :next ?o }"
SD = Namespace("http://www.w3.org/ns/sparql-service-description#")


class Protocol(ServerCase):
    data = chain() + ":g { :a :p 1 } :h { :a :p 2 }"

    def test_the_best_liked_type_is_sent(self):
        for query, accept, expected in [
            (COUNT, None, JSON),
            (COUNT, "*/*", JSON),
            (COUNT, XML.upper(), XML),
            (COUNT, "text/*", TSV),
            (COUNT, "*/*, text/csv", "text/csv"),
            (COUNT, f"{JSON};q=0.5, text/csv ; charset=utf-8; Q=0.6", "text/csv"),
            (COUNT, f"*/*, {JSON};q=0", XML),
            (COUNT, f'text/csv;x="a,{XML},b";q=0.1', "text/csv"),
            (COUNT, "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", JSON),
            (COUNT, "text/turtle, application/json;q=0.1", "application/json"),
            ("ASK {}", XML, XML),
            (GRAPH, None, "text/turtle"),
            (GRAPH, f"{XML}, application/rdf+xml", "application/rdf+xml"),
            (GRAPH, f"{JSON}, application/n-triples;q=0.1", "application/n-triples"),
        ]:
            with self.subTest(accept):
                reply = self.server.query(query, accept)
                self.assertEqual((reply.status, reply.type, reply.headers["Vary"]), (200, expected, "Accept"))

    def test_an_impossible_type_is_refused_with_the_possible_ones(self):
        self.assert_refused(self.server.query(COUNT, "text/turtle"), 406, JSON)
        self.assert_refused(self.server.query(GRAPH, JSON), 406, "text/turtle")

    def test_the_format_parameter_overrides_accept_where_it_can(self):
        reply = self.server.query(COUNT, JSON, format="csv", download="true")
        self.assertEqual(reply.text, f"n\r\n{NODES - 1}\r\n")
        self.assertEqual(reply.headers["Content-Disposition"], 'attachment; filename="result.csv"')
        self.assertEqual(self.server.query(COUNT, XML, format="ttl").type, XML)
        self.assert_refused(self.server.query(COUNT, XML, format="jsno"), 400, "format must be")

    def test_rdfxml_refuses_a_property_that_it_cannot_name(self):
        for iri in (EX + "123", "http://www.w3.org/1999/02/22-rdf-syntax-ns#li"):
            self.assert_refused(self.server.query(f"CONSTRUCT {{ <s> <{iri}> 1 }} {{}}", format="rdfxml"), 400, iri)

    def test_graph_parameters_replace_the_dataset_of_the_query(self):
        query = PREFIX + "SELECT ?o FROM :g { { ?s :p ?o } UNION { GRAPH ?g { ?s :p ?o } } } ORDER BY ?o"
        for parameters, expected in [
            ({}, "1"),
            ({"default-graph-uri": ""}, "1"),
            ({"default-graph-uri": EX + "h"}, "2"),
            ({"default-graph-uri": [EX + "g", EX + "h"]}, "12"),
            ({"named-graph-uri": EX + "h"}, "2"),
            ({"default-graph-uri": EX + "absent"}, ""),
        ]:
            self.assertEqual(self.server.query(query, **parameters).rows(), [[value] for value in expected], parameters)

    def test_what_browsers_leave_unescaped_is_understood(self):
        self.assertEqual(self.server.request("GET", '/sparql?query=SELECT("%C3%A9%2B|"AS+?x){}').rows(), [["é+|"]])

    def test_a_form_labelled_latin1_must_be_ascii(self):
        headers = {"Content-Type": 'Application/X-WWW-Form-URLEncoded; charset="ISO-8859-1"'}
        self.assertEqual(self.server.request("POST", "/sparql", "query=ASK{}", headers).status, 200)
        self.assert_refused(self.server.request("POST", "/sparql", "query=ASK{}%23%C3%A9", headers), 415, "UTF-8")

    def test_each_refusal_has_its_status_and_cause(self):
        for request, status, cause in [
            (("GET", target("SELECT *\n{ ?s ?p }")), 400, "query:2:9:"),
            (("GET", target("ASK " + "{" * 1000)), 400, "nest"),
            (("GET", "/sparql?query=ASK{}%FF"), 400, "UTF-8"),
            (("GET", "/sparql?query=100%"), 400, "%25"),
            (("GET", "/sparql?q=ASK{}"), 400, "no parameter query"),
            (("GET", "/sparql?query=ASK{}&named-graph-uri=%FF"), 400, "named-graph-uri is not UTF-8"),
            (("GET", target("ASK {}", timeout="nan")), 400, "seconds"),
            (("GET", target("ASK {}", "/explain", emit="c")), 400, "optimized-ir"),
            (("POST", target("ASK {}"), "ASK {}", DIRECT), 400, "more than one"),
            (("POST", "/sparql", "ASK {}", FORM), 400, "application/sparql-query"),
            (("POST", "/sparql", "CLEAR ALL", DIRECT), 400, "not a query"),
            (("POST", "/sparql", "update=CLEAR+ALL", FORM), 403, "read-only"),
            (("POST", "/sparql", "CLEAR ALL", {"Content-Type": "application/sparql-update"}), 403, "read-only"),
            (("GET", "/query"), 404, "/sparql"),
            (("DELETE", "/sparql"), 405, "POST"),
            (("POST", "/"), 405, "GET"),
            (("POST", "/sparql", "ASK {}", {**DIRECT, "Content-Encoding": "gzip"}), 415, "compressed"),
            (("POST", "/sparql", "ASK {}", {**DIRECT, "Transfer-Encoding": "gzip"}), 501, "chunked"),
        ]:
            with self.subTest(request):
                self.assert_refused(self.server.request(*request), status, cause)

    def test_one_connection_serves_small_streamed_and_failed_requests(self):
        connection = self.server.connect()
        self.addCleanup(connection.close)
        connection.connect()
        first_socket = connection.sock

        def ask(method, query):
            connection.request(method, target(query), headers={"Accept": TSV})
            return Reply(connection.getresponse())

        pairs = PREFIX + "SELECT * { ?a :value ?x . ?b :value ?y FILTER(?y < 10) }"
        self.assertEqual(ask("GET", "ASK {}").headers["Content-Length"], "5")
        streamed = ask("GET", pairs)
        self.assertEqual(streamed.headers["Transfer-Encoding"], "chunked")
        self.assertEqual(len(set(streamed.text.splitlines())), 1 + 10 * NODES)
        self.assertEqual([ask("GET", "ASK").status, ask("HEAD", pairs).status], [400, 200])
        self.assertEqual(ask("GET", "ASK {}").text, "true\n")
        self.assertIs(connection.sock, first_socket)
        with self.server.begin(pairs, version="1.0") as sock:
            body = read_to_end(sock).partition(b"\r\n\r\n")[2].decode()
        self.assertEqual(sorted(body.splitlines()), sorted(streamed.text.splitlines()))

    def test_pipelined_requests_are_answered_in_order(self):
        requests = [f"GET {self.server.url}{target(f'SELECT ({n} AS ?n) {{}}', 'sparql', format='tsv')} "
                    f"HTTP/{version}\r\nHost: localhost\r\n\r\n\r\n"
                    for n, version in ((11, "1.1"), (22, "1.1"), (33, "1.0"))]
        with self.server.send("".join(requests)) as sock:
            self.assertRegex(read_to_end(sock), rb"(?s)\?n\n11\nHTTP.*\?n\n22\nHTTP.*\?n\n33\n$")

    def test_the_endpoint_describes_itself(self):
        for accept in ("text/turtle", "application/n-triples", "application/rdf+xml"):
            graph = Graph().parse(data=self.server.request("GET", "/sparql", headers={"Accept": accept}).text,
                                  format=accept)
            service = graph.value(None, SD.endpoint, URIRef(self.server.endpoint))
            self.assertEqual(graph.value(service, SD.supportedLanguage), SD.SPARQL11Query)

    def test_relative_iris_resolve_against_the_endpoint(self):
        self.assertEqual(self.server.query("SELECT (<x> AS ?x) {}").rows(), [[self.server.url + "x"]])

    def test_explain_gives_the_plan_and_the_code(self):
        self.assertIn("DRJ", self.server.query(COUNT, path="/explain").text)
        self.assertNotIn("rows", json.loads(self.server.query(COUNT, path="/explain", format="json").text))
        analyzed = self.server.query(COUNT, path="/explain", format="json", analyze=1)
        self.assertEqual(json.loads(analyzed.text)["rows"], 1)
        self.assertIn("define ", self.server.query(COUNT, path="/explain", emit="ir").text)
