"""The compiled walk over the leaves of a `Tree`. Importing this module loads numba.

Contexts are placed one at a time. While context v is placed, the closed bounds among the earlier
ones stay as they are and only v's own row and column move, so a branch costs O(D), not O(D²).
"""

from typing import Any

import numpy as np

from counterboost.jit import borrowing, compiled


@compiled
def walk(
    pairs: Any,
    widest: int,
    cell_at: Any,
    cells: Any,
    codes: Any,
    table: Any,
    path: Any,
    fixed: int,
    resuming: bool,
    budget: int,
    compare: bool,
    margin: float,
    cuts: Any,
    capped: Any,
    limits: Any,
    kept_values: Any,
    kept_ties: Any,
    kept_paths: Any,
) -> tuple[int, int, bool]:
    """Visit the leaves below path[:fixed], or if `resuming` those after the leaf `path`.

    A row of `cells` is low, high, then what the cell adds to the codes of row v, column j, row j
    and column v. Returns the leaves visited, the leaves kept, and whether the shard is finished;
    if it is not, `path` is the last leaf visited. A row of `capped` has the contexts of one type,
    whose part of the ratio may be at most that row's entry of `limits`.
    """
    depths, count = len(pairs), len(codes) // 2
    closed = np.zeros((count, count, count), np.int64)
    above = np.full((depths, count), widest, np.int64)  # bounds on b(v) − b(i)
    below = np.full((depths, count), widest, np.int64)  # bounds on b(i) − b(v)
    last = np.zeros(depths, np.uint32)
    best, cut, worst, kth = cuts[0], max(cuts[1], cuts[3]), cuts[2], cuts[3]
    leaves = kept = depth = 0
    entering = True
    while depth >= 0:
        v, j = pairs[depth, 0], pairs[depth, 1]
        cell = path[depth]
        if entering:
            last[depth] = cell if depth < fixed else cell_at[depth, widest + above[depth, j]]
            if depth >= fixed and not resuming:
                cell = cell_at[depth, widest - below[depth, j]]
        else:
            codes[v] -= cells[cell, 2]
            codes[count + j] -= cells[cell, 3]
            codes[j] -= cells[cell, 4]
            codes[count + v] -= cells[cell, 5]
            if cell == last[depth]:
                depth -= 1
                continue
            cell += 1
        path[depth] = cell
        codes[v] += cells[cell, 2]
        codes[count + j] += cells[cell, 3]
        codes[j] += cells[cell, 4]
        codes[count + v] += cells[cell, 5]

        entering = depth < depths - 1
        if entering:
            low, high = cells[cell, 0], cells[cell, 1]
            # Nothing comes after the last context, so its settled pairs need no bounds.
            for i in range(j + 1 if v == count - 1 else 0, v):
                above[depth + 1, i] = min(above[depth, i], high + closed[v, j, i])
                below[depth + 1, i] = min(below[depth, i], closed[v, i, j] - low)
            depth += 1
            if j == v - 1:
                _admit(closed, above, below, depth, v, widest)
        elif resuming:
            resuming = False
        else:
            leaves += 1
            if compare:
                value = 0.0
                for s in range(count):
                    value += table[codes[s]] * table[codes[count + s]]
                if value <= cut or value * margin >= worst:
                    is_over, is_under = False, True
                    for n in range(len(limits)):
                        part = 0.0
                        for m in range(capped.shape[1]):
                            own = capped[n, m]
                            part += table[codes[own]] * table[codes[count + own]]
                        is_over |= part > limits[n] * margin
                        is_under &= part * margin < limits[n]
                    if is_under:
                        # Two values that are provably distinct bound the runner-up from above.
                        if max(value, best) > min(value, best) * margin:
                            cut = max(kth, min(cut, max(value, best) * margin))
                        best, worst = min(best, value), max(worst, value)
                    if not is_over:
                        kept_values[kept], kept_ties[kept] = value, is_under
                        for n in range(depths):
                            kept_paths[kept, n] = path[n]
                        kept += 1
            if leaves == budget or kept == len(kept_values):
                return leaves, kept, False
    return leaves, kept, True


@borrowing
def _admit(closed: Any, above: Any, below: Any, depth: int, v: int, widest: int) -> None:
    """Close the bounds over contexts 0 to v, and start those of context v + 1."""
    for a in range(v):
        for b in range(v):
            closed[v + 1, a, b] = min(closed[v, a, b], below[depth, a] + above[depth, b])
        closed[v + 1, v, a], closed[v + 1, a, v] = above[depth, a], below[depth, a]
    for a in range(v + 1):
        up = down = 0
        for b in range(v + 1):
            up, down = min(up, closed[v + 1, b, a]), min(down, closed[v + 1, a, b])
        above[depth, a], below[depth, a] = widest + up, widest + down
