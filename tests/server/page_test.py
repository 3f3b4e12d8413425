"""The query page, in a real browser."""
from selenium.webdriver.common.keys import Keys

from browser import Browser
from harness import COUNT, EX, FLOOD, NODES, PREFIX, SILENT, Server, ServerCase, chain, wait_until

MARKUP = "<img src=x onerror=alert(1)></td><b>"


class Page(ServerCase):
    data = chain() + f':trap :says "{MARKUP}" . :n1 <http://schema.org/name> "<i>one</i>"@en, "eins"@de .'

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.page = cls.enterClassContext(Browser())

    def setUp(self):
        self.page.open(self.server.url)

    def tearDown(self):
        # A script's failure, a missing file and anything that the page's policy blocks all show here.
        entries = [entry["message"] for entry in self.page.driver.get_log("browser")]
        self.assertEqual([entry for entry in entries if not ("/sparql - Failed to load" in entry)], [])

    def download(self, name, file_name):
        self.page.find(f"button[value={name}]").click()
        path = self.page.downloads / file_name
        wait_until(lambda: path.exists() and path.stat().st_size, "the file is saved")
        return path.read_bytes().decode()

    def test_the_first_query_runs_as_it_is(self):
        self.assertIn(PREFIX, self.page.find("#query").get_attribute("value"))
        self.page.click("#run")
        self.assertEqual(self.page.texts("th"), ["?s", "?p", "?o"])
        self.assertRegex(self.page.text("#status"), r"^100 rows in ")

    def test_a_typed_query_runs_from_the_keyboard_and_survives_a_reload(self):
        query = PREFIX + "SELECT ?x ?none ?v { :n1 :next ?x . ?x :value ?v }"
        self.page.enter("")
        self.page.find("#query").send_keys(query, Keys.CONTROL, Keys.ENTER)
        self.page.wait()
        self.assertEqual(self.page.texts("td"), [":n2", "", "2"])
        self.page.open(self.page.driver.current_url)
        self.assertEqual(self.page.text("#painted"), query)

    def test_answers_and_graphs_are_shown(self):
        self.page.run("ASK { FILTER(false) }")
        self.assertEqual(self.page.text(".answer"), "false")
        self.page.run(PREFIX + "CONSTRUCT { :a :b 'c d' } {}")
        self.assertEqual(self.page.texts("td"), [":a", ":b", '"c d"'])
        self.assertEqual(self.download("nt", "result.nt"), f'<{EX}a> <{EX}b> "c d" .\n')

    def test_paths_and_graphs_are_drawn_with_the_datas_labels_as_text(self):
        self.page.run(PREFIX + "PREFIX path: <urn:asterism:path:> SELECT ?to ?back ?by ?from { SERVICE path:shortest {"
                      ":n2 (^:next)+ :n0 . [] path:start ?from ; path:end ?to ; "
                      "path:property ?by ; path:inverse ?back } }")
        self.assertCountEqual(self.page.texts(".node text"), [":n2", "<i>one</i>", ":n0"])
        self.assertEqual(self.page.texts(".edge text"), ["^:next"] * 2)
        self.assertIn('[label="<i>one</i>"', self.download("dot", "result.dot"))
        self.page.run(PREFIX + "CONSTRUCT { :a :p :a, :b ; :q :b . :b :p :a } {}")
        self.assertEqual((len(self.page.texts(".node")), len(self.page.texts(".edge"))), (2, 3))
        self.page.run(PREFIX + "CONSTRUCT WHERE { ?x :next ?y } LIMIT 300")
        self.assertIn("300 edges are too many to draw", self.page.text(".notice"))
        self.assertEqual(len(self.page.texts("tbody tr")), 300)

    def test_an_endless_result_is_cut_with_a_notice_and_its_query_cancelled(self):
        self.page.run(FLOOD)
        self.assertEqual(len(self.page.texts("tbody tr")), 1000)
        self.assertIn("first 1,000 rows", self.page.text(".notice"))
        wait_until(lambda: not self.server.is_busy(), "the query is cancelled")

    def test_a_download_has_every_row_of_the_query_as_written(self):
        self.page.run(PREFIX + "SELECT ?v { ?x :value ?v } ORDER BY ?v")
        self.assertEqual(self.download("csv", "result.csv").split(), ["v", *map(str, range(NODES))])
        self.page.run("SELECT (STRLEN('''a\nb''') AS ?n) {}")
        self.assertEqual(self.download("tsv", "result.tsv"), "?n\n3\n")

    def test_stop_cancels_the_query(self):
        self.page.enter(SILENT)
        self.page.find("#run").click()
        wait_until(self.server.is_busy, "the query runs")
        self.page.click("#stop")
        wait_until(lambda: not self.server.is_busy(), "the query is cancelled")

    def test_a_broken_result_is_an_error_and_shows_no_rows(self):
        # The rows come too slowly to fill the table, but they do come.
        trickle = SILENT.replace("< 0", "< 0 || ?w + ?x + ?y + ?z = 0").replace("*", f"('{'x' * 100_000}' AS ?long)", 1)
        with Server("--timeout", 1) as server:
            self.page.open(server.url)
            self.page.run(trickle)
        self.assertRegex(self.page.text(".error"), "broke off|time limit")
        self.assertEqual(self.page.texts("td"), [])

    def test_an_error_points_at_its_line(self):
        query = "SELECT *\n{ ?s ?p\n'😀' ) }"
        self.page.run(query)
        self.assertEqual(self.page.text(".faulty"), "3\n")
        self.assertEqual(self.page.text(".error button"), "Line 3, column 5")
        caret = self.page.find("#query").get_property("selectionStart")
        self.assertEqual(query.encode("utf-16-le")[2 * caret:].decode("utf-16-le"), ") }")

    def test_an_update_runs_only_on_run_and_shows_what_it_changed(self):
        token = self.page.downloads / "token"
        token.write_text("s3cret")
        with Server("--allow-updates", "--token-file", token) as server:
            self.page.open(server.url)
            self.page.find("#token").send_keys("s3cret")
            update = f'# Replaces.\nDELETE {{ ?s :value 1 }} INSERT {{ ?s :value "{MARKUP}" }} WHERE {{ ?s :value 1 }}'
            self.page.run(PREFIX + update, "#tab-results")
            self.assertIn("Run applies it", self.page.text(".notice"))
            self.page.click("#run")
            self.assertRegex(self.page.text("#status"), "^1 triple inserted and 1 deleted in ")
            self.assertEqual(self.page.texts("td")[5:], ["inserted", ":n1", ":value", f'"{MARKUP}"', ""])
            self.assertEqual(self.page.texts("main img"), [])

    def test_a_warning_is_shown(self):
        self.page.run("SELECT (<urn:é,f>(1) AS ?x) {}")
        self.assertIn("urn:é,f", self.page.text(".warning"))

    def test_the_plan_is_a_tree_with_estimates_and_measurements(self):
        self.page.run(COUNT, "#tab-plan")
        self.assertRegex(self.page.text("li li [data-operator=DRJ]"), r"1,999 rows, estimated [\d,.]+pipeline \d, \d")
        self.assertIn("compile", self.page.text(".phases"))
        self.page.click("#analyze")
        self.assertRegex(self.page.text("[data-operator=DRJ] .figures"), r"^estimated [\d,.]+ rows?$")

    def test_the_code_is_the_servers(self):
        self.page.run(COUNT, "#tab-code")
        self.assertEqual(self.page.text(".listing"), self.server.query(COUNT, path="/explain", emit="ir").text)

    def test_data_and_queries_stay_text(self):
        query = PREFIX + f'SELECT ?o {{ ?s :says ?o, "{MARKUP}" }}'
        for text, button, place in [(query, "#run", "td"), (query, "#tab-plan", ".tree"), (query, "#run", "#painted")]:
            self.page.run(text, button)
            self.assertIn(MARKUP, self.page.text(place))
            self.assertEqual(self.page.texts("main img"), [])

    def test_the_colours_follow_the_systems(self):
        backgrounds = set()
        for scheme in ("dark", "light"):
            self.page.prefer(scheme)
            backgrounds.add(self.page.find("body").value_of_css_property("background-color"))
        self.assertEqual(len(backgrounds), 2)
