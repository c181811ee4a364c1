"""The simulation beside Ciw on the same queue and policy; `compare`; and `figures`."""

from tempfile import TemporaryDirectory

import ciw
from measure import command, timed

import counterboost as cb

BOOSTS = {"small": 3, "large": 0}


def run_ciw(jobs: int) -> int:
    """The built-in two-exponentials."""

    def first(waiting: list[ciw.Individual], _time: float) -> ciw.Individual:
        return min(
            waiting, key=lambda job: (job.id_number - BOOSTS[job.customer_class], -job.id_number)
        )

    exponential = ciw.dists.Exponential
    network = ciw.create_network(
        arrival_distributions={
            "small": [exponential(0.7 * 2 / 3)],
            "large": [exponential(0.7 / 3)],
        },
        service_distributions={"small": [exponential(2)], "large": [exponential(0.5)]},
        number_of_servers=[1],
        service_disciplines=[first],
    )
    ciw.seed(0)
    ciw.Simulation(network).simulate_until_max_customers(jobs)
    return jobs


if __name__ == "__main__":
    instance = cb.example("two-exponentials")

    def ours(jobs: int) -> int:
        return cb.simulate(
            instance.workload, instance.policy, jobs=jobs, importance_sampling=False
        ).jobs

    ours(1000)  # compiles
    fast, slow = (
        done / seconds
        for done, seconds in (timed(lambda: ours(50_000_000)), timed(lambda: run_ciw(200_000)))
    )
    print(f"jobs a second: {fast:,.0f}; Ciw {slow:,.0f}; {fast / slow:.0f} times")
    for jobs in (2_000_000, 200_000_000):
        print(f"simulate, {jobs:,} jobs: {command('simulate', 'two-exponentials', '--jobs', jobs)}")
    for setting in ("setting-a", "setting-b"):
        run = command("compare", setting, "--load", "0.9999", "--json")
        print(f"compare {setting} at load 0.9999: {run}")
    with TemporaryDirectory() as folder:
        print(f"figures, six panels: {command('figures', '--output', folder)}")
