"""The compiled queue, one busy period at a time. Importing this module loads numba."""

from collections.abc import Callable
from math import exp, expm1, log1p
from typing import Any, TypeVar

import numpy as np
from numba import njit

from counterboost.queue.sampling import CONSTANT, GAMMA

Function = TypeVar("Function", bound=Callable[..., Any])
compiled: Callable[[Function], Function] = njit(cache=True, nogil=True)


@compiled
def serve(
    count: int,
    arrivals: Any,
    sizes: Any,
    types: Any,
    discipline: Any,
    keys: Any,
    heap: Any,
    departures: Any,
) -> None:
    """Fill in when each job leaves. `types` starts with the M arrivals before the first job.

    A job joins the heap once its context is whole; the newest M are looked at one by one.
    """
    kinds, window, step, offsets, boosts = discipline
    clock, arrived, waiting = 0.0, 0, 0
    for served in range(count):
        if arrived == served:
            clock = max(clock, arrivals[arrived])
        newly_whole = max(arrived - window, 0)
        while arrived < count and arrivals[arrived] <= clock:
            departures[arrived] = -1.0
            arrived += 1
        chosen = -1
        for job in range(newly_whole, arrived):
            if departures[job] >= 0:
                continue
            seen, context = min(arrived - 1 - job, window), 0
            for position in range(job + window + seen, job - 1, -1):
                context = context * kinds + types[position]
            key = (job * step if step else arrivals[job]) - boosts[offsets[seen] + context]
            keys[job] = key
            if seen < window:
                if chosen < 0 or key <= keys[chosen]:
                    chosen = job
                continue
            slot, waiting = waiting, waiting + 1
            while slot > 0 and key <= keys[heap[(slot - 1) // 2]]:  # a tie goes to the newer job
                heap[slot] = heap[(slot - 1) // 2]
                slot = (slot - 1) // 2
            heap[slot] = job
        if waiting > 0 and (chosen < 0 or keys[heap[0]] < keys[chosen]):
            chosen, waiting = heap[0], waiting - 1
            moved, slot = heap[waiting], 0
            while 2 * slot + 1 < waiting:
                child = 2 * slot + 1
                if child + 1 < waiting and _precedes(keys, heap[child + 1], heap[child]):
                    child += 1
                if _precedes(keys, moved, heap[child]):
                    break
                heap[slot], slot = heap[child], child
            heap[slot] = moved
        clock += sizes[chosen]
        departures[chosen] = clock


@compiled
def _precedes(keys: Any, job: int, other: int) -> Any:
    return keys[job] < keys[other] or (keys[job] == keys[other] and job > other)


@compiled
def _count_below(ascending: Any, value: float) -> int:
    low, high = 0, len(ascending)
    while low < high:
        middle = (low + high) // 2
        if ascending[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


@compiled
def run_busy_periods(
    random: Any,
    sampler: Any,
    discipline: Any,
    load: float,
    decay: float,
    levels: int,
    thresholds: Any,
    quota: int,
    history: Any,
    room: Any,
    slots: Any,
    tallies: Any,
) -> int:
    """Simulate whole busy periods until `quota` jobs are done; −1 if one outgrows `room`.

    tallies[0 or 1, n] gains the weight of each job whose response time, under the policy or under
    FCFS, exceeds exactly n thresholds. Each period draws a level j < `levels`, and runs tilted
    until the work first reaches j/γ. Its weight is the likelihood ratio against that mixture.
    """
    layout, first, parameters, onward = sampler
    arrivals, sizes, keys, departures, fcfs = room[0], room[1], room[2], room[3], room[4]
    types, heap, window = slots[0], slots[1], len(history)
    mean_transform, done = 1 + decay / load, 0
    while done < quota:
        level = int(random.random() * levels)
        for n in range(window):
            types[n] = history[n]
        count, clock, work, reached, density = 0, 0.0, 0.0, 0, 1.0
        while True:
            if count + window == len(types):
                return -1
            tilted = int(reached < level)
            stage, size = _count_below(first[tilted], random.random()), 0.0
            types[window + count] = layout[stage, 0]
            while stage >= 0:
                kind, a, b = (
                    layout[stage, 1],
                    parameters[tilted, stage, 0],
                    parameters[tilted, stage, 1],
                )
                if kind == GAMMA:
                    size += random.standard_gamma(a) * b
                elif kind == CONSTANT:
                    size += a
                elif tilted:
                    size += a + log1p(random.random() * expm1(decay * (b - a))) / decay
                else:
                    size += a + random.random() * (b - a)
                choices, chance = layout[stage, 3], onward[tilted, stage]
                if choices and chance[choices - 1] > 0:
                    choice = _count_below(chance[:choices], random.random())
                    stage = layout[stage, 2] + choice if choice < choices else -1
                else:
                    stage = -1
            work += size
            arrivals[count], sizes[count], fcfs[count] = clock, size, work
            count += 1
            while reached + 1 < levels and work * decay >= reached + 1:
                reached, density = reached + 1, density + exp(decay * work) / mean_transform
            gap = random.standard_exponential() / (load + decay if reached < level else load)
            if gap >= work:
                break
            clock, work = clock + gap, work - gap
        weight = levels / (density + (levels - 1 - reached) / mean_transform)

        serve(count, arrivals, sizes, types, discipline, keys, heap, departures)
        for job in range(count):
            tallies[0, _count_below(thresholds, departures[job] - arrivals[job])] += weight
            tallies[1, _count_below(thresholds, fcfs[job])] += weight
        if level == 0:  # only an untilted period leaves a true past behind
            for n in range(window):
                history[n] = types[count + n]
        done += count
    return done


def departure_times(arrivals: Any, sizes: Any, types: Any, discipline: Any) -> Any:
    """`serve` on given jobs. `types` counts from 0 and starts with the M before the first job."""
    count = len(arrivals)
    arrays = np.array(arrivals, np.float64), np.array(sizes, np.float64), np.array(types, np.int64)
    departures = np.empty(count)
    serve(count, *arrays, tuple(discipline), np.empty(count), np.empty(count, np.int64), departures)
    return departures
