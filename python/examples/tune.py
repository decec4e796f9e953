"""Tunes a scheduler on one seed, and plots it beside the baselines on others."""

import argparse
from statistics import mean

import matplotlib.pyplot as plt

import upright

BASELINES = ["round-robin", "max-age", "value"]


def leaning(weight: float) -> upright.Scheduler:
    """Gives the uplink to the oldest state, whose age counts for more the further a pole leans."""

    def choose(turn: upright.Turn) -> int:
        if turn.link == "downlink":
            return int((turn.downlink_risk * turn.eligible).argmax())
        urgency = turn.uplink_age * (1 + weight * abs(turn.estimate[:, 2]))
        return int((urgency * turn.eligible).argmax())

    return choose


def cost(weight: float, plants: int, seed: int, duration: float) -> float:
    run = upright.simulate(
        "lab", scheduler=leaning(weight), plants=plants, seed=seed, duration=duration
    )
    return float(run["lqr_cost"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plants", type=int, nargs="+", default=[8, 16, 24])
    parser.add_argument("--seeds", type=int, nargs="+", default=[11, 12, 13])
    parser.add_argument("--duration", type=float, default=10)
    parser.add_argument("--out", default="tuned.svg")
    given = parser.parse_args()

    best = min([0, 3, 10, 30], key=lambda w: cost(w, max(given.plants), 1, given.duration))
    print(f"The best weight is {best}")

    figure, axes = plt.subplots(figsize=(3.5, 2.8), layout="constrained")
    vary = {"scheduler": BASELINES, "plants": given.plants}
    means = upright.sweep("lab", vary, seeds=given.seeds, duration=given.duration)["means"]
    for name, marker in zip(BASELINES, "^so", strict=True):
        costs = [row["lqr_cost"] for row in means if row["scheduler"] == name]
        axes.plot(given.plants, costs, marker=marker, label=name)
    ours = [mean(cost(best, n, seed, given.duration) for seed in given.seeds) for n in given.plants]
    axes.plot(given.plants, ours, "k*--", label=f"leaning, weight {best}")
    axes.set(xlabel="Plants", ylabel="LQR cost per plant and slot")
    axes.legend(fontsize=8)
    figure.savefig(given.out)
    print(f"The figure is {given.out}")


if __name__ == "__main__":
    main()
