"""The curves that Section 7 describes, and what its text says of them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flint import fmpq

from counterboost.exact.surd import Surd
from counterboost.outcomes import Progress
from counterboost.practice.advice.rivals import rival_ratios
from counterboost.practice.laws.real_queue import RealQueue

PLACES = 12
PERCENTS = range(1, 100)
SURELY_SHOWN = 10
"""We have not seen the paper's plots. They may start at a load as high as this, in per cent."""

Curves = dict[int, dict[str, fmpq]]
"""From the load in per cent to each rival's ratio, within one unit of the last of `PLACES`."""


def curves(queue: RealQueue, progress: Progress | None = None) -> Curves:
    data, scale = {}, 10**PLACES
    for percent in PERCENTS:
        ratios = rival_ratios(queue.at_load(fmpq(percent, 100)))
        data[percent] = {k: fmpq(x.scaled(scale).near_integer(), scale) for k, x in ratios.items()}
        if progress is not None:
            progress(percent, len(PERCENTS))
    return data


@dataclass(frozen=True)
class Remark:
    """A sentence of the paper, put in our words, with the test that we read into it."""

    figure: str
    says: str
    test: str
    exceptions: list[int]
    tested: int
    most_suffice: bool = False

    @property
    def borne_out(self) -> bool:
        if self.most_suffice:
            return 2 * len(self.exceptions) < self.tested
        return all(load < SURELY_SHOWN for load in self.exceptions)

    @property
    def finding(self) -> str:
        if not self.exceptions:
            return f"true at all {self.tested} loads"
        first, last = (Surd(fmpq(self.exceptions[n], 100)).fixed(2) for n in (0, -1))
        found = f"false at {len(self.exceptions)} of {self.tested} loads, from {first} to {last}"
        return found + ", which the paper may not show" * (self.exceptions[-1] < SURELY_SHOWN)


Row = dict[str, fmpq]
LOW, HIGH, VISIBLE = range(1, 31), range(80, 100), fmpq(1, 200)
NUDGES = ("nudge_m_12", "nudge_m_13", "nudge_m_23")


def _excess(row: Row, name: str) -> fmpq:
    return row[name] - row["counterboost"]


def _keeps(row: Row, name: str, share: fmpq) -> bool:
    """Whether the rival keeps this share of γ-CounterBoost's gain over FCFS."""
    return bool(1 - row[name] >= share * (1 - row["counterboost"]))


def remarks(a: Curves, b: Curves) -> Iterator[Remark]:
    """The paper's sentences on its settings a and b."""
    half = fmpq(1, 2)

    def remark(
        figure: str,
        says: str,
        test: str,
        holds: Callable[[Row], bool],
        loads: range = PERCENTS,
        most: bool = False,
    ) -> Remark:
        rows = a if figure.endswith("a") else b
        return Remark(
            figure, says, test, [x for x in loads if not holds(rows[x])], len(loads), most
        )

    for s in "ab":
        yield remark(
            f"1{s}", "γ-Boost is the best policy", "its ratio is the least",
            lambda r: r["gamma_boost"] == min(r.values()),
        )  # fmt: skip
        yield remark(
            f"1{s}", "γ-CounterBoost meets γ-Boost in heavy traffic", "within 0.001 from load 0.98",
            lambda r: _excess(r, "gamma_boost") > -fmpq(1, 1000), range(98, 100),
        )  # fmt: skip
        yield remark(
            f"1{s}", "Nudge-M depends strongly on the merging",
            "the three span half the gain, at most loads",
            lambda r: max(r[n] for n in NUDGES) - min(r[n] for n in NUDGES)
            > (1 - r["counterboost"]) / 2,
            most=True,
        )  # fmt: skip
    yield remark(
        "1a", "at low loads, merging 2 and 3 matches γ-CounterBoost", "within 0.005 up to load 0.3",
        lambda r: _excess(r, "nudge_m_23") < VISIBLE, LOW,
    )  # fmt: skip
    yield remark(
        "1a", "at high loads, all three types are needed", "each loses 0.005 from load 0.8",
        lambda r: all(_excess(r, n) > VISIBLE for n in NUDGES), HIGH,
    )  # fmt: skip
    yield remark(
        "1a", "the other two mergings are less effective", "neither beats merging 2 and 3",
        lambda r: r["nudge_m_23"] == min(r[n] for n in NUDGES),
    )  # fmt: skip
    yield remark(
        "1b", "γ-CounterBoost and γ-Boost nearly coincide at all loads", "within 0.01",
        lambda r: _excess(r, "gamma_boost") > -2 * VISIBLE,
    )  # fmt: skip
    yield remark(
        "1b", "at high loads, merging 1 and 2 costs little", "keeps 4/5 of the gain from load 0.8",
        lambda r: _keeps(r, "nudge_m_12", fmpq(4, 5)), HIGH,
    )  # fmt: skip
    smaller = [x for x in PERCENTS if 1 - b[x]["counterboost"] < 2 * (1 - a[x]["counterboost"])]
    yield Remark("1b", "the gain is much larger in setting b", "twice as large", smaller, len(a))
    scaled = ("scaled_minus_50", "scaled_minus_30", "scaled_plus_30", "scaled_plus_50")
    for s in "ab":
        yield remark(
            f"2{s}", "the ratio is not very sensitive to the boosts",
            "all four scalings keep half the gain, at most loads",
            lambda r: all(_keeps(r, name, half) for name in scaled), most=True,
        )  # fmt: skip
        yield remark(
            f"3{s}", "at high loads b^heavy gives most of the gain", "half of it from load 0.8",
            lambda r: _keeps(r, "heavy", half), HIGH,
        )  # fmt: skip
        yield remark(
            f"3{s}", "b^expo typically gives less than half the gain", "at most loads",
            lambda r: not _keeps(r, "exponential", half), most=True,
        )  # fmt: skip
    yield remark(
        "3a", "the exact decay rate is worse than Kingman's", "at most loads",
        lambda r: r["heavy_exact_decay"] > r["heavy"], most=True,
    )  # fmt: skip
    yield remark(
        "3b", "the exact decay rate is better for most loads", "at most loads",
        lambda r: r["heavy_exact_decay"] < r["heavy"], most=True,
    )  # fmt: skip
