"""The compiled queue, one busy period at a time. Importing this module loads numba.

It is one file because numba renews its cache of a function only when that function's file changes.
For the same reason it imports no constant: numba would freeze the value into that cache.
"""

from math import exp, expm1, inf, log, log1p
from typing import Any

import numpy as np

from counterboost.jit import borrowing, inlined

STAGE_KINDS = ("gamma", "constant", "root", "uniform", "rising", "falling")
GAMMA, CONSTANT, ROOT, UNIFORM, RISING = range(5)
"""Places in `STAGE_KINDS`."""
BOTH_TILTED, SIZES_TILTED, PLAIN = 0, 1, 2
"""The modes that a busy period goes through, in this order."""
SHORT_WAY = 8
"""The most jobs that a newcomer steps past in the line."""
HUGE = 700.0
"""Exponents are cut off here. A job on such a path has no weight that a float could show."""


@borrowing
def serve(
    count: int,
    arrivals: Any,
    sizes: Any,
    types: Any,
    discipline: Any,
    keys: Any,
    line: Any,
    heap: Any,
    departures: Any,
) -> None:
    """Fill in when each job leaves. `types` starts with the M arrivals before the first job.

    Once its context is whole, a job joins `line`, which is in order of service. One that belongs
    far from its end joins the slower `heap`. The newest M are looked at one by one.
    """
    kinds, window, step, offsets, boosts, watches_departures = discipline
    if watches_departures:
        _serve_watching_departures(count, arrivals, sizes, types, boosts, keys, departures)
        return
    clock, arrived, front, end, heaped = arrivals[0], 0, 0, 0, 0
    for served in range(count):
        if arrived == served:
            clock = max(clock, arrivals[arrived])
        newly_whole = max(arrived - window, 0)
        while arrived < count and arrivals[arrived] <= clock:
            departures[arrived] = -1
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
                if chosen < 0 or key <= keys[chosen]:  # a tie goes to the newer job
                    chosen = job
            elif end - front > SHORT_WAY and key <= keys[line[end - SHORT_WAY - 1]]:
                _push(keys, heap, heaped, job)
                heaped += 1
            else:
                slot, end = end, end + 1
                while slot > front and key <= keys[line[slot - 1]]:
                    line[slot], slot = line[slot - 1], slot - 1
                line[slot] = job
        from_line = front < end and (chosen < 0 or keys[line[front]] < keys[chosen])
        if from_line:
            chosen = line[front]
        if heaped and (chosen < 0 or _precedes(keys, heap[0], chosen)):
            chosen, heaped = heap[0], heaped - 1
            _refill_top(keys, heap, heaped)
        elif from_line:
            front += 1
        clock += sizes[chosen]
        departures[chosen] = clock


@inlined
def _precedes(keys: Any, job: int, other: int) -> Any:
    return (keys[job] < keys[other]) | ((keys[job] == keys[other]) & (job > other))


@inlined
def _push(keys: Any, heap: Any, slot: int, newest: int) -> None:
    while slot > 0 and keys[newest] <= keys[heap[(slot - 1) // 2]]:
        heap[slot], slot = heap[(slot - 1) // 2], (slot - 1) // 2
    heap[slot] = newest


@inlined
def _refill_top(keys: Any, heap: Any, size: int) -> None:
    """The job just past the heap's new size sinks from the top to its place."""
    moved, slot = heap[size], 0
    while 2 * slot + 1 < size:
        child = 2 * slot + 1
        child += _precedes(keys, heap[child + 1], heap[child])
        if not _precedes(keys, heap[child], moved):
            break
        heap[slot], slot = heap[child], child
    heap[slot] = moved


@borrowing
def _serve_watching_departures(
    count: int, arrivals: Any, sizes: Any, types: Any, boosts: Any, in_order: Any, departures: Any
) -> None:
    """The departure-aware rule. `in_order` gets the times of departure, in the order of service."""
    clock, job, gone = arrivals[0], 0, 0
    while job < count:
        while gone < job and in_order[gone] <= arrivals[job]:
            gone += 1
        # The job waits at least until the first departure after it came.
        passed = (
            job + 1 < count
            and gone < job
            and arrivals[job + 1] < in_order[gone]
            and boosts[types[job + 1]] > boosts[types[job]]
        )
        clock, last = max(clock, arrivals[job]), job + 1 if passed else job
        for turn in range(job, last + 1):
            chosen = job + last - turn
            clock += sizes[chosen]
            departures[chosen] = in_order[turn] = clock
        job = last + 1


@inlined
def _count_below(ascending: Any, value: float) -> int:
    low, high = 0, len(ascending)
    while low < high:
        middle = (low + high) // 2
        if ascending[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


@borrowing
def _draw_within(random: Any, kind: int, width: float, tilt: float) -> Any:
    """From 0 to `width`. A sloping density is drawn by rejection from the level one."""
    while True:
        share = random.random()
        if tilt:
            share = log1p(share * expm1(tilt * width)) / (tilt * width)
        if kind == UNIFORM or random.random() < (share if kind == RISING else 1 - share):
            return share * width


@inlined
def _draw_job(random: Any, sampler: Any, tilted: int, decay: float) -> tuple[Any, float]:
    """A type and a size."""
    layout, first, parameters, onward, successors = sampler
    stage, size = _count_below(first[tilted], random.random()), 0.0
    job_type = layout[stage, 0]
    while stage >= 0:
        kind, a, b = layout[stage, 1], parameters[tilted, stage, 0], parameters[tilted, stage, 1]
        if kind == GAMMA:
            size += random.standard_gamma(a) * b
        elif kind == CONSTANT:
            size += a
        elif kind == ROOT:
            size += random.standard_gamma(a) ** parameters[tilted, stage, 2] * b
        else:
            size += a + _draw_within(random, kind, b - a, decay * tilted)
        choices, chance = layout[stage, 2], onward[tilted, stage]
        if choices and chance[choices - 1] > 0:
            choice = _count_below(chance[:choices], random.random())
            stage = successors[stage, choice]
        else:
            stage = -1
    return job_type, size


@borrowing
def _draw_busy_period(
    random: Any,
    sampler: Any,
    mixture: Any,
    level: int,
    load: float,
    decay: float,
    room: Any,
    types: Any,
) -> tuple[int, float]:
    """Fill in arrivals, sizes, FCFS response times, and the weight of the path up to each job.

    The weight is the likelihood ratio against the whole mixture. Returns the number of jobs, or −1
    if they outgrow `types`, and the weight of the whole period.
    """
    chances, from_level, linger, stay, _ = mixture
    arrivals, sizes, fcfs, weights = room[0], room[1], room[2], room[3]
    mean_transform, levels = 1 + decay / load, len(chances)
    mode = BOTH_TILTED if level else PLAIN
    count, clock, work, reached = 0, 0.0, 0.0, 0
    # The density of the path so far, from the members of the mixture that are now in each mode.
    plain, sizes_tilted = chances[0], 0.0
    while count < len(types):
        types[count], size = _draw_job(random, sampler, int(mode != PLAIN), decay)
        work += size
        weight = 1.0
        if levels > 1:
            if sizes_tilted > 1e-18 * plain:
                sizes_tilted *= exp(min(decay * size, HUGE)) / mean_transform
                sizes_tilted = min(sizes_tilted, exp(HUGE))
            plain, sizes_tilted = plain + sizes_tilted * (1 - stay), sizes_tilted * stay
            if mode == SIZES_TILTED and random.random() >= stay:
                mode = PLAIN
            tilted = exp(min(decay * work, HUGE)) / mean_transform
            while reached + 1 < levels and work * decay >= reached + 1:
                reached += 1
                sizes_tilted += chances[reached] * tilted * linger
                plain += chances[reached] * tilted * (1 - linger)
                if reached == level:
                    mode = SIZES_TILTED if random.random() < linger else PLAIN
            weight = 1 / (plain + sizes_tilted + from_level[reached + 1] * tilted)
        arrivals[count], sizes[count], fcfs[count], weights[count] = clock, size, work, weight
        count += 1
        gap = random.standard_exponential() / (load + decay if mode == BOTH_TILTED else load)
        if gap >= work:
            return count, 1 / (plain + sizes_tilted + from_level[reached + 1] / mean_transform)
        clock, work = clock + gap, work - gap
    return -1, 0.0


@borrowing
def run_busy_periods(
    random: Any,
    sampler: Any,
    mixture: Any,
    discipline: Any,
    horizon: Any,
    load: float,
    decay: float,
    thresholds: Any,
    pooled_from: float,
    quota: int,
    history: Any,
    room: Any,
    slots: Any,
    tallies: Any,
    pooled: Any,
) -> int:
    """Simulate whole busy periods until `quota` jobs are done; −1 if one outgrows `room`.

    Row 0 is for the policy and row 1 for FCFS. tallies[row, n] gains the weight of each job whose
    response time R exceeds exactly n thresholds. pooled[row] gains its weight times the integral of
    γ·e^(γt) up to R, from `pooled_from` to at most the last threshold. pooled[2] counts the jobs
    that carry a fair share of that. A job's weight is that of the path up to its `horizon`, in
    arrivals and in time, for nothing that comes later can change its response time.
    """
    arrivals, sizes, fcfs, weights = room[0], room[1], room[2], room[3]
    keys, departures = room[4], room[5]
    types, line, heap, window = slots[0], slots[1], slots[2], len(history)
    new_types, (jobs_ahead, time_ahead) = types[window:], horizon
    ladder, least, done = mixture[-1], exp(decay * pooled_from), 0
    while done < quota:
        level = _count_below(ladder, random.random())
        for n in range(window):
            types[n] = history[n]
        count, last_weight = _draw_busy_period(
            random, sampler, mixture, level, load, decay, room, new_types
        )
        if count < 0:
            return -1
        serve(count, arrivals, sizes, types, discipline, keys, line, heap, departures)
        seen = 0
        for job in range(count):
            seen = max(seen, job + jobs_ahead)
            while seen < count and arrivals[seen] < arrivals[job] + time_ahead:
                seen += 1
            weight = weights[seen] if seen < count else last_weight
            for row, response in enumerate((departures[job] - arrivals[job], fcfs[job])):
                tallies[row, _count_below(thresholds, response)] += weight
                if response > pooled_from:
                    growth = exp(decay * min(response, thresholds[-1]))
                    pooled[row] += weight * (growth - least)
                    if row and weights[job] * growth > 0.5:
                        pooled[2] += 1
        if level == 0:  # only a busy period drawn without reweighting is a fair past for the next
            for n in range(window):
                history[n] = types[count + n]
        done += count
    return done


@borrowing
def run_plainly(
    random: Any,
    sampler: Any,
    mixture: Any,
    discipline: Any,
    load: float,
    bins: Any,
    quota: int,
    history: Any,
    room: Any,
    slots: Any,
    counts: Any,
    batch: int,
    sums: Any,
) -> int:
    """As `run_busy_periods`, with no tilt, and with a histogram of response times for each type."""
    arrivals, sizes, fcfs, keys, departures = room[0], room[1], room[2], room[4], room[5]
    types, window, (shortest, width), done = slots[0], len(history), bins, 0
    new_types = types[window:]
    while done < quota:
        for n in range(window):
            types[n] = history[n]
        count, _ = _draw_busy_period(random, sampler, mixture, 0, load, 0.0, room, new_types)
        if count < 0:
            return -1
        serve(count, arrivals, sizes, types, discipline, keys, slots[1], slots[2], departures)
        for job in range(count):
            for row, response in enumerate((departures[job] - arrivals[job], fcfs[job])):
                place = min(int(log(max(response / shortest, 1.0)) / width), sums.shape[2] - 1)
                counts[new_types[job], batch, row, place] += 1
                sums[new_types[job], row, place] += response
        for n in range(window):
            history[n] = types[count + n]
        done += count
    return done


@inlined
def _count_record(
    old: float, new: float, decay: float, thresholds: Any, start: float, tallies: Any, pooled: Any
) -> None:
    """A walk's highest point has risen from `old` to `new`. Its weight is e^(−γ·new)."""
    end = thresholds[-1]
    for crossed in range(_count_below(thresholds, old), _count_below(thresholds, new)):
        tallies[0, crossed] -= exp(-decay * new)
        tallies[0, crossed + 1] += exp(-decay * new)
    if new > start:
        score = exp(decay * (min(new, end) - new)) - exp(decay * (max(old, start) - new))
        pooled[0] += score
        pooled[2] += score / (decay * (end - start))  # its share of the most that a walk can score


@borrowing
def run_fcfs_walks(
    random: Any,
    sampler: Any,
    load: float,
    decay: float,
    thresholds: Any,
    pooled_from: float,
    quota: int,
    room: Any,
    tallies: Any,
    pooled: Any,
) -> int:
    """The sums of `run_busy_periods` for FCFS alone, with far less noise, by Siegmund's method.

    By Lindley's recursion a job's response time is the highest point of a walk back through the
    arrivals, which starts at its own size and adds each earlier size less its gap. The walk is
    drawn tilted, so it crosses every threshold, and counts there with its likelihood ratio
    S·e^(−γ·height). All weights are divided by S. Two walks share the draws, half a climb apart.
    """
    heights, records, end, done = room[0], room[1], thresholds[-1], 0
    records[0] = records[1] = inf  # no walk has begun
    while done < quota or min(records[0], records[1]) <= end:
        for walk in range(2):  # reset first, so that the walk's first size is not reweighted
            if done < quota and records[walk] > end and records[1 - walk] > end / 2:
                heights[walk] = records[walk] = 0.0
                tallies[0, 0] += load / (load + decay)
        size = _draw_job(random, sampler, 1, decay)[1]
        gap = random.standard_exponential() / (load + decay)
        for walk in range(2):
            height = heights[walk] + size
            if records[walk] <= end and height > records[walk]:
                _count_record(
                    records[walk], height, decay, thresholds, pooled_from, tallies, pooled
                )
                records[walk] = height
            heights[walk] = height - gap
        done += 1
    for n in range(len(thresholds) + 1):
        tallies[1, n] = tallies[0, n]
    pooled[1] = pooled[0]
    return done


def departure_times(arrivals: Any, sizes: Any, types: Any, discipline: Any) -> Any:
    """`serve` on given jobs. `types` counts from 0 and starts with the M before the first job."""
    count = len(arrivals)
    arrays = np.array(arrivals, np.float64), np.array(sizes, np.float64), np.array(types, np.int64)
    (keys, departures), (line, heap) = np.empty((2, count)), np.empty((2, count), np.int64)
    serve(count, *arrays, tuple(discipline), keys, line, heap, departures)
    return departures
