"""The long campaign's table, from the outcomes that `make campaign` has left in build/campaign."""

from benchmarks import ROOT, SkippedError, require, table
from crossbuck.campaign import runner, summary
from crossbuck.reports.campaign_plot import plot_campaign

_FOLDER = ROOT / "build" / "campaign"


def measure() -> str:
    if not _FOLDER.is_dir():
        raise SkippedError("`make campaign` has not been run")
    outcomes = list(runner.Ledger(_FOLDER, 0).outcomes.values())
    moves = summary.Summary([outcome for outcome in outcomes if outcome.number >= 0])
    quiet = summary.Summary([outcome for outcome in outcomes if outcome.number < 0])
    require(not moves.failures, "campaign: no activation failure")
    require(1000 * moves.false_activations < len(moves.outcomes), "campaign: false activations")
    require(not quiet.false_activations, "campaign: no warning without a train")
    plot_campaign(ROOT / "docs" / "images" / "campaign.png", moves)
    return table(summary.HEADINGS, summary.rows(outcomes))
