"""Completion and the first queries on the page, in a real browser."""
from selenium.webdriver.common.keys import Keys

from browser import Browser
from harness import ServerCase, wait_until

SHOP = "PREFIX shop: <http://e.org/shop/>\n"
ODD_IRI = "<http://e.org/\\u007D\\u0022>"  # As text of a query, it would end the pattern.


class Completion(ServerCase):
    data = "".join(f"<x:{n}> <http://e.org/shop/{name}> 1 . <x:{n}> a <http://e.org/kinds#{name.title()}> .\n"
                   for name, count in (("often", 3), ("zero", 2), ("also", 1)) for n in range(count))
    data += f"<x:a> {ODD_IRI} 1, 2, 3, 4 ."

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.page = cls.enterClassContext(Browser())

    def setUp(self):
        self.page.open(self.server.url)

    def tearDown(self):
        self.assertEqual(self.page.driver.get_log("browser"), [])

    def type(self, *keys, offers=None):
        self.page.find("#query").send_keys(*keys)
        if offers is not None:
            wait_until(lambda: self.page.texts(".offer")[:len(offers)] == offers, f"it offers {offers}")

    def query(self):
        return self.page.find("#query").get_attribute("value")

    def test_keywords_variables_and_names_are_completed_and_a_missing_prefix_is_added_once(self):
        self.page.enter("")
        self.type("sel", offers=["SELECT"])
        self.type(Keys.TAB, " ?thing { ?t", offers=["?thing"])
        self.type(Keys.TAB, " ze", offers=["shop:zero"])
        self.type(Keys.TAB, " 1 ; shop:", offers=["shop:often", "shop:zero", "shop:also"])
        self.type(Keys.UP, Keys.DOWN, Keys.DOWN, Keys.DOWN, Keys.ENTER, " 1 }")
        self.assertEqual(self.query(), SHOP + "SELECT ?thing { ?thing shop:zero 1 ; shop:also 1 }")
        self.page.click("#run")
        self.assertEqual(self.page.texts("td"), ["<x:0>"])

    def test_the_place_decides_between_properties_and_classes_and_the_frequent_come_first(self):
        self.page.enter("PREFIX k: <http://e.org/kinds#> ASK { ?s ")
        self.type(Keys.CONTROL, " ", offers=["rdf:type", "shop:often", "shop:zero", "shop:also", "SELECT"])
        self.type("a ")
        self.type(Keys.CONTROL, " ", offers=["k:Often", "k:Zero", "k:Also", "SELECT"])
        self.page.find("#offer-1").click()
        self.assertEqual(self.query(), "PREFIX k: <http://e.org/kinds#> ASK { ?s a k:Zero")

    def test_typing_goes_on_as_usual_unless_an_offer_is_taken(self):
        self.page.enter("")
        self.type("PREFIX sh", offers=[SHOP[len("PREFIX "):-1]])
        self.type(Keys.ENTER, "# sel")
        self.assertEqual((self.query(), self.page.texts(".offer")), ("PREFIX sh\n# sel", []))

    def test_each_first_query_has_rows(self):
        for number in range(1, 7):
            self.page.open(self.server.url)
            wait_until(lambda: self.page.texts(".first-queries strong"), "the first queries are there")
            self.assertIn("Things of the class kinds:Often", self.page.texts(".first-queries strong"))
            self.page.click(f".first-queries button:nth-child({number})")
            self.assertRegex(self.page.text("#status"), r"^[1-9]\d* rows? in ")
