"""The model of a cluster."""
import unittest

from suite.records import Sample, Series
from suite.report.cluster_model import Network, figures_at


def sample(worker_ms, master_ms, master_bytes=0):
    return Sample(0, figures={"worker_ms": worker_ms, "master_ms": master_ms, "rounds": 3, "worker_bytes": 0,
                              "master_bytes": master_bytes})


class ClusterModel(unittest.TestCase):
    def test_work_that_does_not_divide_stays(self):
        series = Series("strong", "data", "query", {8: sample(10 + 800 / 8, 2), 16: sample(10 + 800 / 16, 3)})
        figures = figures_at(series, 64)
        self.assertAlmostEqual(figures["worker_ms"], 10 + 800 / 64)
        self.assertAlmostEqual(figures["master_ms"], 9)

    def test_no_more_than_all_work_divides(self):
        series = Series("strong", "data", "query", {8: sample(100, 1), 16: sample(20, 1)})
        self.assertAlmostEqual(figures_at(series, 64)["worker_ms"], 5)

    def test_the_slowest_of_work_and_transfer_counts_beside_the_rounds(self):
        network = Network(delay_ms=2, bytes_per_ms=1000)
        self.assertEqual(network.time_of(sample(7, 1).figures), 7 + 5 * 2)
        self.assertEqual(network.time_of(sample(7, 1, 50_000).figures), 50 + 5 * 2)
