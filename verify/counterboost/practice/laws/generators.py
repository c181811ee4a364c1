"""From a phase-type law as a fitting tool prints it to one that is exactly valid."""

from counterboost.exact.convert import Number, surd
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, count_of, shorten
from counterboost.paper.model.rounding import briefly, is_rounding
from counterboost.practice.laws.phase_type import PhaseType, phase_type_law

Rows = list[list[Surd]]


def _absorbing_states(rates: Rows) -> set[int]:
    """The rows of zeros, if every row adds up to 0 as in the generator of a whole chain."""
    empty = {i for i, row in enumerate(rates) if not any(rate.terms for rate in row)}
    whole = empty and all(
        is_rounding(sum(row, Surd()), row, -row[i]) for i, row in enumerate(rates)
    )
    return empty if whole else set()


def mend_rows(rates: Rows) -> tuple[Rows, tuple[str, ...]]:
    """Scale the rates out of a phase if, by rounding, they exceed its total rate."""
    mended, shares, whole = [], [], bool(_absorbing_states(rates))
    for i, row in enumerate(rates):
        if any(rate.sign() < 0 for j, rate in enumerate(row) if j != i):
            raise BadInput(f"row {i + 1} of generator has a negative rate off the diagonal")
        total = sum(row, Surd())
        if total.sign() > 0 or (whole and total.terms):
            if not is_rounding(total, row, -row[i]):
                raise BadInput(f"row {i + 1} of generator adds up to more than 0: {briefly(total)}")
            factor = row[i] / (row[i] - total)
            shares.append(abs(float(factor - 1)))
            row = [rate if j == i else rate * factor for j, rate in enumerate(row)]
        mended.append(row)
    if not shares:
        return mended, ()
    return mended, (
        f"{count_of(len(shares), 'row')} of generator missed a sum of 0, as rounded numbers may; "
        f"the rates off the diagonal were scaled, by a share of at most {max(shares):.3g}",
    )


def how_to_write_an_atom(initial: list[Number], rates: Rows) -> str:
    """Some tools leave the chance of a size of 0 out of the initial vector, but so may a slip."""
    chances = [surd(chance, "each entry of initial") for chance in initial]
    rest = 1 - sum(chances, Surd())
    if any(x.sign() < 0 for x in chances) or rest.sign() <= 0 or _absorbing_states(rates):
        return ""
    exits = shorten(", ".join(briefly(-sum(row, Surd())) for row in rates), 200)
    return (
        ". If the rest is the chance of a size of 0, write the absorbing state out: add "
        f"{briefly(rest)} to the end of initial; to the rows of generator add the last entries "
        f"{exits}, so that each adds up to 0; and add a last row of zeros"
    )


def _closure(phases: set[int], links: list[list[int]]) -> set[int]:
    waiting, found = list(phases), set(phases)
    while waiting:
        more = set(links[waiting.pop()]) - found
        found |= more
        waiting += more
    return found


def transient_part(initial: list[Surd], rates: Rows) -> PhaseType:
    """The law on the phases that can be reached, less any absorbing state."""
    phases, absorbing = range(len(initial)), _absorbing_states(rates)
    onward = [[j for j in phases if rates[i][j].terms] for i in phases]
    backward = [[i for i in phases if rates[i][j].terms] for j in phases]
    reached = _closure({i for i in phases if initial[i].terms}, onward)
    ending = _closure(absorbing | {i for i in phases if sum(rates[i], Surd()).terms}, backward)
    if trapped := reached - ending:
        raise BadInput(f"under generator, a job in phase {min(trapped) + 1} never ends")
    if not (kept := sorted(reached - absorbing)):
        raise BadInput("every job starts in the absorbing state, so none has a size")
    return phase_type_law([initial[i] for i in kept], [[rates[i][j] for j in kept] for i in kept])
