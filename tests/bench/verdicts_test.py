"""Intervals, the verdicts that follow from them, and when a race has had enough rounds. The times are made up."""
import math
import unittest

from suite.data.queries import Query
from suite.goals import is_undecided
from suite.intervals import Interval, median_interval
from suite.options import parse_options
from suite.racing import Heat, Side, race
from suite.records import ASTERISM, LOOP, Pairing, Record, Sample
from suite.report.gain_tables import gain_targets
from suite.report.results import Results
from suite.report.targets import targets
from suite.report.verdicts import Case, Target
from suite.run import Run


class Intervals(unittest.TestCase):
    def test_more_rounds_leave_out_more_extremes(self):
        for count, expected in ((4, (0, math.inf)), (5, (1, 5)), (7, (1, 7)), (8, (2, 7)), (20, (6, 15))):
            self.assertEqual(median_interval(range(count, 0, -1)), Interval(*expected))


class Verdicts(unittest.TestCase):
    def verdict(self, *series, mean=False):
        cases = [Case.of_rounds(str(number), rounds) for number, rounds in enumerate(series)]
        return Target("", 2, False, cases, mean).verdict

    def test_an_interval_on_both_sides_of_the_bound_decides_nothing(self):
        self.assertEqual(self.verdict([1, 1, 1, 1, 1.9]), "met")
        self.assertEqual(self.verdict([1, 1, 1, 1, 2.1]), "undecided")
        self.assertEqual(self.verdict([3, 3, 3, 3, 2.1]), "missed")
        self.assertEqual(self.verdict([1, 1]), "undecided")

    def test_a_case_in_doubt_counts_although_another_looks_worse(self):
        self.assertEqual(self.verdict([1.9] * 5, [1, 1, 1, 1, 3]), "undecided")
        self.assertEqual(self.verdict([2.1] * 5, [1, 9, 9, 9, 9]), "missed")

    def test_a_mean_is_taken_in_each_round(self):
        self.assertEqual(self.verdict([1, 3, 1, 3, 1], [3, 1, 3, 1, 3], mean=True), "met")
        self.assertEqual(self.verdict([1, 3, 1, 3, 1], [1, 3, 1, 3, 1], mean=True), "undecided")

    def test_drift_cancels_between_the_sides_of_a_round(self):
        run = Run(parse_options(["--only", "L3"]))
        (dataset, query), = run.queries()
        for engine, factor in ((ASTERISM, 1.4), (LOOP, 1)):
            run.records.append(Record(dataset.name, "L3", engine, "cells", "1 thread", query.version, warm=1,
                                      warm_rounds=[factor * drift for drift in (1, 5, 2, 9, 3)]))
        target = next(each for each in targets(Results(run, run.records)) if "hand-written" in each.measure)
        self.assertAlmostEqual(target.value, 1.4)
        self.assertEqual(target.verdict, "met")


class Goals(unittest.TestCase):
    def setUp(self):
        self.suite = Run(parse_options([]))

    def add(self, title, ours, against, **more):
        self.suite.pairings.append(Pairing(*title.split("/"), [ours] * 5, [against] * 5, **more))

    def target(self, words):
        target = next(target for target in gain_targets(self.suite) if words in target.measure)
        return target.value and round(target.value, 6), target.verdict

    def test_each_goal_has_its_own_queries(self):
        self.add("operators/regex-prefix-1", 1, 16)
        self.add("operators/regex-3", 1, 4)
        self.add("bi/BI4", 1, 32)
        self.add("bi/BI4-leaf", 2, 1)
        self.assertEqual(self.target("regex-prefix"), (16, "missed"))
        self.assertEqual(self.target("The other"), (4, "met"))
        self.assertEqual(self.target("BI4"), (32, "met"))
        self.assertEqual(self.target("together"), (round(1024 ** 0.25, 6), "met"))
        self.assertEqual(self.target("cliffs"), (None, "not measured"))

    def test_one_slower_query_misses_its_goal(self):
        self.add("built-in/L1 count", 1, 9)
        self.add("built-in/L2 tsv", 1.3, 1)
        self.assertEqual(self.target("Every built-in"), (1.3, "missed"))

    def test_the_bound_on_optimizing_is_a_time(self):
        self.add("shapes/explore line 1", 4, 400)
        self.assertEqual(self.target("Optimizing"), (4, "missed"))

    def test_a_pairing_is_in_doubt_only_about_a_bound_of_its_own(self):
        times, against = [2, 2, 2, 2, 4], [30] * 5
        for title, expected in (("streams/explore", True), ("shapes/explore line 1", True), ("bi/BI4", False),
                                ("cliffs/square", False), ("streams/another", False)):
            self.assertEqual(is_undecided(Pairing(*title.split("/"), times, against)), expected, title)

    def test_a_different_answer_misses_the_goal_and_fails_the_run(self):
        self.add("bi/BI4", 1, 100, error="the answers differ")
        self.assertEqual(self.target("BI4"), (None, "missed"))
        self.assertEqual(Results(self.suite, []).problems(), ["bi/BI4: the answers differ"])


class Rounds(unittest.TestCase):
    def test_only_a_heat_in_doubt_gets_more_rounds(self):
        run = Run(parse_options(["--rounds", "12"]))
        ratios = {"clear": [1] * 12, "disturbed once": [3] + [1] * 11, "close": [2.05] * 12,
                  "on the bound": [1.9, 2.1] * 6}
        heats = [Heat(Query(name, ""), "tsv", [Side(run.datasets[0])] * 2, [2]) for name in ratios]
        race(run, heats, lambda _, heat, __: [Sample(ratios[heat.query.name][len(heat.rounds)]), Sample(1)])
        self.assertEqual([len(heat.rounds) for heat in heats], [5, 8, 10, 12])
