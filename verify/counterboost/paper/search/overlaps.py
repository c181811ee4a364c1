"""Count and rank every policy of reach 1, without listing them and without the theorem.

With reach 1 a job passes only the one just before it, and no context both passes and is passed. So
a policy is a set of *passes* (s, s′), and its ratio is 1 plus a gain for each, which Theorem 2
gives. s can come right after s′ only if they share 2M types, their *overlap*. A set of passes is a
policy just when no context is used in both roles, and within each overlap the sets that its newer
contexts pass are nested.

So we take the overlaps in turn. All that the later ones need to know of the earlier is which of
their contexts are used already, and that set is a *state*. `docs/search.md` has the argument.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from heapq import nsmallest
from itertools import accumulate, count, groupby, pairwise
from math import inf
from typing import NamedTuple

from counterboost.outcomes import Undecided
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Table
from counterboost.paper.model.prefactor import table_ratio
from counterboost.paper.model.workload import Workload
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.ranking import Podium, exact_order
from counterboost.paper.search.tree import Tree

Pass = tuple[int, int]
MAX_TYPES, MAX_CONTEXTS = 5, 32
"""Past these there are too many choices in an overlap, or too many states."""


def splits_by_overlap(policies: PolicyClass) -> bool:
    is_small = policies.types <= MAX_TYPES and policies.contexts.count <= MAX_CONTEXTS
    return policies.reach == 1 and is_small


class Gains:
    """Each pass's gain as a whole number, its *weight*, so that sums are quick and still exact.

    A weight's high bits are the gain in fixed point, and its low bits count which of the distinct
    gains it is. So two equal sums of weights are an exact tie, and two that are more than `margin`
    apart are in the order of their ratios. Any others are left to exact arithmetic.
    """

    def __init__(self, workload: Workload, policies: PolicyClass) -> None:
        self._workload, self._contexts = workload, policies.contexts
        everyone, order = range(policies.contexts.count), exact_order(workload, policies)
        passes = [(s, t) for s in everyone for t in everyone if policies.distances(s, t)]
        tables = {
            only: tuple(tuple(int((s, t) == only) for t in everyone) for s in everyone)
            for only in (None, *passes)
        }
        keys = {only: order(table) for only, table in tables.items()}
        alike = [list(x) for _, x in groupby(sorted(keys, key=keys.__getitem__), keys.__getitem__)]
        for bits in count(64, 64):  # until distinct gains are far apart, beside the margin
            self._unit = 1 << bits
            fixed = [self._fixed_point(tables[group[0]]) for group in alike]
            if all(high - low > 1 << 32 for low, high in pairwise(fixed)):
                break
        digit = len(passes).bit_length()
        self._shift = digit * len(alike)
        self.margin = (2 * len(passes) + 2) << self._shift
        self.weights = {
            only: 0 if None in group else (gain << self._shift) + (1 << digit * n)
            for n, (group, gain) in enumerate(zip(alike, fixed))
            for only in filter(None, group)
        }

    def _fixed_point(self, table: Table) -> int:
        """The ratio less 1, by Theorem 2, to within one unit."""
        ratio = table_ratio(self._workload, self._contexts, table)
        return ratio.scaled(self._unit).near_integer() - self._unit

    def confirm(self, table: Table, weight: int) -> None:
        """Compute this policy's ratio from scratch, and hold it against its sum of weights."""
        if abs((self._fixed_point(table) << self._shift) - weight) > self.margin:
            raise Undecided(f"the gains of its passes do not add up to the ratio of N = {table}")


class Choice(NamedTuple):
    """The passes that are made in one overlap. `used` has a bit for each context in them."""

    used: int
    passes: tuple[Pass, ...]


def _choices(newer: range, older: range) -> list[Choice]:
    subsets = [frozenset[int]()]
    for t in older:
        subsets += [subset | {t} for subset in subsets]
    chains: list[dict[int, frozenset[int]]] = [{}]
    for s in newer:
        chains += [
            chain | {s: passed}
            for chain in chains
            if not any(s in others for others in chain.values())
            for passed in subsets[1:]
            if passed.isdisjoint((s, *chain))
            and all(passed <= others or others <= passed for others in chain.values())
        ]
    made = (tuple((s, t) for s in chain for t in chain[s]) for chain in chains)
    return [Choice(sum({1 << x for pair in passes for x in pair}), passes) for passes in made]


def _in_turn(contexts: Contexts) -> Iterator[tuple[list[Choice], int]]:
    """Each overlap's choices, and the contexts of those to come. Next is the one nearest done."""
    d, total = contexts.types, contexts.count
    waiting = [(range(n, total, total // d), range(n * d, n * d + d)) for n in range(total // d)]
    done = set[int]()
    while waiting:
        newer, older = max(waiting, key=lambda sides: len(done & {*sides[0], *sides[1]}))
        waiting.remove((newer, older))
        done |= {*newer, *older}
        to_come = {1 << s for sides in waiting for side in sides for s in side}
        yield _choices(newer, older), sum(to_come)


class Tied(NamedTuple):
    """How many policies have one sum of weights, and the codes of the first few."""

    ties: int
    codes: list[int]


def _cut(ties_by_weight: Mapping[int, int], top: int, margin: int) -> float:
    """Past this, a policy is proved to be neither among the best `top` nor the runner-up."""
    weights = sorted(ties_by_weight)
    counted = zip(weights, accumulate(map(ties_by_weight.__getitem__, weights)))
    last = next((weight for weight, so_far in counted if so_far >= top), None)
    runner_up = next((weight for weight in weights if weight > weights[0] + margin), None)
    return inf if last is None or runner_up is None else max(last, runner_up) + margin


def _lightest(
    overlaps: list[tuple[list[Choice], int]],
    weights: Mapping[Pass, int],
    codes: Mapping[Pass, int],
    top: int,
    margin: int,
) -> tuple[int, dict[int, Tied]]:
    """The number of policies, and by weight all that may be among the best or the runner-up."""
    stages = [
        [
            (used, sum(weights[x] for x in made), sum(codes[x] for x in made))
            for used, made in choices
        ]
        for choices, _ in overlaps
    ]

    @cache
    def endings(stage: int, state: int) -> tuple[int, int]:
        """How many ways there are to finish from here, and the least weight that they add."""
        if stage == len(stages):
            return 1, 0
        to_come = overlaps[stage][1]
        ways = [
            (weight, endings(stage + 1, (state | used) & to_come))
            for used, weight, _ in stages[stage]
            if not state & used
        ]
        return sum(n for _, (n, _) in ways), min(weight + rest for weight, (_, rest) in ways)

    # Going forward, each start is judged by its best ending, so that few need to be kept.
    kept = {(0, 0): Tied(1, [0])}
    for stage, (choices, (_, to_come)) in enumerate(zip(stages, overlaps), start=1):
        sources = defaultdict[tuple[int, int], list[tuple[Tied, int]]](list)
        for (state, so_far), tied in kept.items():
            for used, weight, code in choices:
                if not state & used:
                    sources[(state | used) & to_come, so_far + weight].append((tied, code))
        at_best = {start: start[1] + endings(stage, start[0])[1] for start in sources}
        ties = {start: sum(tied.ties for tied, _ in found) for start, found in sources.items()}
        ties_by_weight = Counter[int]()
        for start, weight in at_best.items():
            ties_by_weight[weight] += ties[start]
        cut = _cut(ties_by_weight, top, margin)
        kept = {
            start: Tied(ties[start], nsmallest(top, (x + c for old, c in found for x in old.codes)))
            for start, found in sources.items()
            if at_best[start] <= cut
        }
    return endings(0, 0)[0], {weight: tied for (_, weight), tied in kept.items()}


def rank_by_overlap(workload: Workload, tree: Tree, top: int) -> tuple[int, Podium[Table]]:
    """The number of policies, and their exact ranking.

    A policy's *code* is its path in the tree, read as a number in base 3 with the digits −1, 0 and
    1. That too is a sum over its passes, and it puts ties in the order that the other searches do.
    """
    places = [3**n for n in reversed(range(len(tree.pairs)))]
    codes = dict(zip(tree.pairs, places)) | {(j, v): -x for (v, j), x in zip(tree.pairs, places)}
    gains, overlaps = Gains(workload, tree.policies), list(_in_turn(tree.policies.contexts))
    order, offset = exact_order(workload, tree.policies), sum(places)

    def podium_of(sign: int, wanted: int) -> tuple[int, Podium[Table]]:
        weights = {only: sign * weight for only, weight in gains.weights.items()}
        policies, found = _lightest(overlaps, weights, codes, wanted, gains.margin)
        podium = Podium(wanted, tree.path)
        for weight, (ties, first) in found.items():
            tables = [tree.table(tuple((x + offset) // n % 3 - 1 for n in places)) for x in first]
            key = order(tables[0])
            for table, share in zip(tables, [ties - len(tables) + 1] + [1] * len(tables)):
                gains.confirm(table, sign * weight)
                podium.add(key, table, share)
        return policies, podium

    policies, podium = podium_of(1, top)
    podium.last = podium_of(-1, 1)[1].last
    return policies, podium
