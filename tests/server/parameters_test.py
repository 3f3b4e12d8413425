"""Values for a query's variables, from `$name=TERM` and from --param."""
import urllib.parse

from harness import EX, PREFIX, ServerCase, target

NEXT = PREFIX + "SELECT ?to { ?from :next ?to }"


class RequestParameters(ServerCase):
    def test_a_term_may_use_the_prefixes_of_its_query(self):
        self.assertEqual(self.server.query(NEXT, **{"$from": ":n1"}).rows(), [[EX + "n2"]])
        self.assertEqual(self.server.query(NEXT, **{"$from": f"<{EX}n7>"}).rows(), [[EX + "n8"]])

    def test_a_post_has_terms_in_its_form_or_in_its_url(self):
        form = urllib.parse.urlencode({"query": NEXT, "$from": ":n1"})
        for path, body, content_type in [("/sparql", form, "application/x-www-form-urlencoded"),
                                         ("/sparql?$from=:n1", NEXT, "application/sparql-query")]:
            reply = self.server.request("POST", path, body, {"Content-Type": content_type})
            self.assertEqual(reply.rows(), [[EX + "n2"]])

    def test_explain_plans_for_the_term(self):
        self.assertIn(":n1 :next ?to", self.server.request("GET", target(NEXT, "/explain", **{"$from": ":n1"})).text)

    def test_text_stays_text(self):
        reply = self.server.query("SELECT ?x {}", **{"$x": r'"\" } UNION { ?s ?p ?x } #é"'})
        self.assertEqual(reply.rows(), [['" } UNION { ?s ?p ?x } #é']])

    def test_a_bad_name_or_term_is_refused(self):
        for parameters, cause in [
            ({"$from": ""}, "the term is missing"),
            ({"$from": ":n1 . ?s ?p ?o"}, "expected nothing after the term"),
            ({"$from": b'"\xff"'}, "UTF-8"),
            ({"$from": [":n1", ":n2"]}, "given twice"),
            ({"$form": ":n1"}, "no variable ?form"),
            ({"$": ":n1"}, "not a variable's name"),
            ({f"$v{i}": "1" for i in range(1001)}, "more than 1000 variables"),
        ]:
            with self.subTest(cause):
                self.assert_refused(self.server.query(NEXT, **parameters), 400, cause)


class ServerParameters(ServerCase):
    arguments = ("--param", f"from=<{EX}n5>")
    workers = 2

    def test_they_are_defaults_that_a_request_overrides(self):
        self.assertEqual(self.server.query(NEXT).rows(), [[EX + "n6"]])
        self.assertEqual(self.server.query(NEXT, **{"$from": ":n1"}).rows(), [[EX + "n2"]])

    def test_a_query_without_their_variable_runs_as_it_is(self):
        self.assert_still_answers()
