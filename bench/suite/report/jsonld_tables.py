"""The report on loading JSON-LD."""
from ..run import Run
from ..sections.jsonld import GROUP
from .gain_tables import gain, time_cells, timed
from .markdown import part, table, whole
from .target_table import target_table
from .update_tables import cases
from .verdicts import Target


def jsonld_targets(run: Run) -> list[Target]:
    found = cases(run, GROUP, gain)
    return [Target("Loading JSON-LD, against pyoxigraph", 1, True, found)] if found else []


def jsonld_summary(run: Run) -> str:
    rows = [(each.name, whole(each.rows), *time_cells(each, gain(each))) for each in timed(run, GROUP)]
    targets = jsonld_targets(run)
    return part("Loading JSON-LD", "", target_table(targets) if targets else "",
                table(("Shape", "Triples", "ms", "pyoxigraph, ms", "Gain"), rows))
