"""The report on scale-out: its targets, its means, the model of a cluster, and each query's times."""
import statistics
from collections.abc import Callable, Iterable

from ..records import Series, counted
from ..run import Run
from ..sections.scaling import NETWORK_DELAY_MS, PAPER_WORKERS, TARGET_WORKERS, WORKERS
from .cluster_model import Network, figures_at
from .dot_plot import Row, dot_plot
from .markdown import ABSENT, folded, number, part, table, whole
from .target_table import target_table
from .verdicts import Case, Target

MODELLED_HOSTS = (4, 8, 16, 32, 64)
MODELLED_NETWORK = Network(delay_ms=0.1)
LARGE_RESULT_BYTES = 10_000_000
# What two workers may add to 1.1 times the time of one.
ALLOWANCE_MS = 1


def series_of(run: Run, kind: str, workload: str | None = None) -> list[Series]:
    """Without the short queries."""
    return [each for each in run.series if each.kind == kind and workload in (None, each.workload) and each.is_long]


def workloads(run: Run, kind: str) -> list[str]:
    return list(dict.fromkeys(each.workload for each in series_of(run, kind)))


def cases(series: Iterable[Series], value: Callable[[Series], float]) -> list[Case]:
    return [Case(each.name, failed=True) if each.error else Case(each.name, value(each)) for each in series]


def wall_gain(series: Series) -> float:
    return series.samples[1].ms / series.samples[2].ms


def busiest_gain(workers: int) -> Callable[[Series], float]:
    return lambda series: series.busiest(1) / series.busiest(workers)


def busiest_growth(workers: int) -> Callable[[Series], float]:
    return lambda series: series.busiest(workers) / series.busiest(1)


def scaling_targets(run: Run) -> list[Target]:
    many = TARGET_WORKERS
    found = [
        *(Target(f"{many} workers against 1, by the busiest rank: {name}", 4 if name == "debian" else 6, True,
                 cases(series_of(run, "strong", name), busiest_gain(many)), True, workload=name)
          for name in workloads(run, "strong")),
        *(Target(f"2 workers against 1, by wall time: {name}", 1.7, True,
                 cases(series_of(run, "pair", name), wall_gain), True, workload=name)
          for name in workloads(run, "pair")),
        *(Target(f"{many} times the data on {many} workers, by the busiest rank: {name}", 1.4, False,
                 cases(series_of(run, "weak", name), busiest_growth(many)), True, workload=name)
          for name in workloads(run, "weak")),
        Target(f"Any query's wall time on 2 workers, less {ALLOWANCE_MS} ms, over that on 1", 1.1, False,
               cases((each for each in run.series if each.kind == "pair"),
                     lambda each: max(each.samples[2].ms - ALLOWANCE_MS, 0) / each.samples[1].ms)),
        Target(f"L1 to L3 as whole results, {PAPER_WORKERS} workers against 1, by the busiest rank", 3.8, True,
               cases(series_of(run, "paper"), busiest_gain(PAPER_WORKERS)), True),
        Target(f"The largest of {many} shards with the replica, over the only shard", 0.25, False,
               [Case(name, share) for name, share in run.shard_shares.items() if name in ("lubm", "bsbm")]),
    ]
    return [target for target in found if target.cases]


def mean(series: Iterable[Series], value: Callable[[Series], float]) -> str:
    values = [value(each) for each in series if not each.error]
    return number(statistics.geometric_mean(values), "×") if values else ABSENT


def by_result(run: Run, kind: str, workload: str) -> dict[str, list[Series]]:
    """A large result must pass through the master, and so scales otherwise."""
    groups: dict[str, list[Series]] = {"small": [], "large": []}
    for each in series_of(run, kind, workload):
        if not each.error:
            groups["large" if each.samples[1].figures["master_bytes"] > LARGE_RESULT_BYTES else "small"].append(each)
    return groups


def modelled_gain(hosts: int) -> Callable[[Series], float]:
    return lambda series: series.busiest(1) / MODELLED_NETWORK.time_of(figures_at(series, hosts))


def strong_table(run: Run, modelled: tuple[int, ...] = MODELLED_HOSTS) -> str:
    beyond = WORKERS[2:]
    rows = [(name, size, str(len(series)), mean(by_result(run, "pair", name)[size], wall_gain),
             *(mean(series, busiest_gain(workers)) for workers in beyond),
             *(mean(series, modelled_gain(hosts)) for hosts in modelled))
            for name in workloads(run, "strong") for size, series in by_result(run, "strong", name).items() if series]
    return table(("Data", "Results", "Queries", "2, wall time", *(f"{workers}, busiest" for workers in beyond),
                  *(f"{hosts}, model" for hosts in modelled)), rows, left=2)


def weak_table(run: Run) -> str:
    rows = [(name, size, str(len(series)), mean(series, lambda each: 1 / wall_gain(each)),
             *(mean(series, busiest_growth(workers)) for workers in WORKERS[2:]))
            for name in workloads(run, "weak") for size, series in by_result(run, "weak", name).items() if series]
    return table(("Data", "Results", "Queries", "2, wall time", *(f"{workers}, busiest" for workers in WORKERS[2:])),
                 rows, left=2)


def network_table(run: Run) -> str:
    def row(series: Series) -> tuple[str, ...]:
        near, far = series.samples[0], series.samples[NETWORK_DELAY_MS]
        modelled = Network(NETWORK_DELAY_MS).time_of(near.figures)
        return (series.name, whole(near.figures["rounds"]), number(modelled), number(far.ms),
                number(far.ms / modelled, "×"))

    return table(("Query", "Rounds", "Model", "Measured", "Ratio"), map(row, series_of(run, "network")))


def scaling_summary(run: Run) -> str:
    parts = [
        part("Scale-out targets", "", target_table(scaling_targets(run))),
        part("The same data on more workers", "The gain over one worker, by the number of workers.", strong_table(run)),
        part("More data on more workers", "The time over that of one worker. The ideal is 1.", weak_table(run)),
        part("The model against a slow network", f"Milliseconds, on two workers with a delay of {NETWORK_DELAY_MS} ms.",
             network_table(run)),
    ]
    return "\n\n".join(filter(None, parts))


def scaling_details(run: Run) -> str:
    def times(kind: str, title: str) -> str:
        measured = [each for each in run.series if each.kind == kind and not each.error]
        counts = list(measured[0].samples) if measured else []
        columns = [f"{workers}, {what}" for workers in counts for what in ("wall", "worker", "master")]
        rows = [(each.workload, each.name, whole(each.samples[1].rows),
                 *(number(ms) for sample in each.samples.values()
                   for ms in (sample.ms, sample.figures["worker_ms"], sample.figures["master_ms"])))
                for each in measured]
        return folded(title, table(("Data", "Query", "Rows", *columns), rows, left=2))

    return part("Each query under mpiexec", "Milliseconds, by the number of workers: wall time, and the processor time "
                "of the busiest worker and of the master. Wall time means little where ranks outnumber cores.",
                times("pair", "One worker and two"), times("strong", "Strong scaling"), times("weak", "Weak scaling"),
                times("paper", "The paper's queries"))


def scaling_plot(run: Run) -> str | None:
    counts = [workers for workers in WORKERS if workers != 2]
    rows = [Row(each.name, [each.busiest(workers) for workers in counts], each.workload)
            for each in series_of(run, "strong") if not each.error]
    return dot_plot("The busiest rank's processor time", "Milliseconds", [counted(n, "worker") for n in counts], rows)
