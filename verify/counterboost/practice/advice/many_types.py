"""Ratios for any number of types, or for sizes that are all known. These are floats.

Give each job a label x, with transform S_x and boost b(x). Let T(y) be 1 plus the mean of S_x − 1
over the labels with b(x) ≥ y. Then γ-CounterBoost's ratio is

    log S · ∫₀¹ S^(−u) Π_(l ≥ 1) T(l − u) du,

which has no d in it. `docs/beyond-proofs.md` derives this. Each function takes the chances of the
labels, and their S_x − 1, which we call the excess: near load 1 a float could not tell S_x from 1.
"""

from typing import Any

import numpy as np

Floats = Any


def best_boosts(chances: Floats, excess: Floats) -> Floats:
    """b* = log(S_x/(S_x − 1))/log S. For a job of known size x, S_x is e^(γx)."""
    return np.log1p(1 / excess) / np.log1p((chances * excess).sum())


def _growth_of_t(chances: Floats, excess: Floats) -> Floats:
    """By how much log T grows with each label in turn."""
    added = chances * excess
    return np.log1p(added / (1 + np.append(0, added.cumsum()[:-1])))


def counterboost_ratio(chances: Floats, excess: Floats) -> float:
    """A label counts in ⌊b + u⌋ of the factors, so the integrand steps up once for each label."""
    order = np.argsort(excess)[np.count_nonzero(excess == 0) :]  # a job of size 0 delays no one
    chances, excess = chances[order], excess[order]
    growth, log_mean = _growth_of_t(chances, excess), np.log1p((chances * excess).sum())
    whole, part = np.divmod(best_boosts(chances, excess), 1)
    by_step = np.argsort(-part)
    edges = np.concatenate(([0], 1 - part[by_step], [1]))
    heights = (growth * whole).sum() + np.append(0, growth[by_step].cumsum())
    areas = np.exp(heights - log_mean * edges[:-1]) * -np.expm1(-log_mean * np.diff(edges))
    return float(areas.sum())


def gamma_boost_ratio(chances: Floats, excess: Floats) -> float:
    """(S − 1)/S · exp(E[(S_x − 1) log(S_x/(S_x − 1))]/(S − 1))."""
    chances, excess = chances[excess > 0], excess[excess > 0]
    mean = (chances * excess).sum()
    exponent = (chances * excess * np.log1p(1 / excess)).sum() / mean
    return float(np.exp(exponent - np.log1p(1 / mean)))


def ratio_of_boosts(chances: Floats, excess: Floats, boosts: Floats) -> float:
    """Theorem 1 in logarithms, for a few labels with any boosts. It may be infinite."""
    order = np.argsort(-boosts)
    chances, excess, boosts = chances[order], excess[order], boosts[order]
    growth, log_mean = _growth_of_t(chances, excess), np.log1p((chances * excess).sum())
    passes = np.maximum(np.floor(boosts[:, None] - boosts), 0)
    waiting = ((passes.T - passes) * growth).sum(axis=1)
    with np.errstate(over="ignore"):
        return float((chances * (1 + excess) * np.exp(waiting - log_mean)).sum())
