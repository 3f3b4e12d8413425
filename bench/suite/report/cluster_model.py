"""What a query would take on hosts of one core each, from what its ranks did on this machine."""
from dataclasses import dataclass

from ..records import Series

# The request reaches the workers, and their last rows reach the master.
HOPS_BESIDE_ROUNDS = 2


@dataclass(frozen=True)
class Network:
    delay_ms: float
    bytes_per_ms: float = 1.25e6  # 10 Gbit/s.

    def time_of(self, figures: dict[str, float]) -> float:
        """Work and transfers overlap, so the slowest decides. Each round waits for the network once."""
        transfer = max(figures["worker_bytes"], figures["master_bytes"]) / self.bytes_per_ms
        return (max(figures["worker_ms"], figures["master_ms"], transfer)
                + (figures["rounds"] + HOPS_BESIDE_ROUNDS) * self.delay_ms)


def figures_at(series: Series, workers: int) -> dict[str, float]:
    """Past the two largest measured jobs, a worker's time is `a + b / workers` and the master's rises in a line."""
    if workers in series.samples:
        return series.samples[workers].figures
    fewer, most = sorted(series.samples)[-2:]
    before, last = series.samples[fewer].figures, series.samples[most].figures
    divided = (before["worker_ms"] - last["worker_ms"]) / (1 / fewer - 1 / most)
    divided = min(max(divided, 0), last["worker_ms"] * most)
    slope = max(last["master_ms"] - before["master_ms"], 0) / (most - fewer)
    return {**last, "worker_ms": last["worker_ms"] - divided * (1 / most - 1 / workers),
            "master_ms": last["master_ms"] + slope * (workers - most)}
