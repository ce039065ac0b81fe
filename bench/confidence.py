"""Whether low confidence predicts a misplaced node, on planted graphs."""

from itertools import pairwise

import numpy as np
from common import generate, parser, publish, run

FAMILIES = {"planted, f = 0.25": ["planted", "-f", "0.25"], "LFR, mixing 0.65": ["lfr", "--mixing", "0.65"]}
BOUNDS = [0, 0.5, 0.7, 0.9, 1.001]

if __name__ == "__main__":
    folder = parser(__doc__).parse_args().output
    rows = []
    for family, arguments in FAMILIES.items():
        confidence, misplaced = [], []
        for seed in range(1, 6):
            path = generate(folder / "confidence.mtx", *arguments, "--seed", seed)
            truth = np.loadtxt(path.with_suffix(".tsv"), skiprows=1, dtype=int)[:, 1]
            found = run(path, "--confidence")
            labels = np.array(found["membership"])
            # A node is misplaced if it is not in the community that holds most of its planted group.
            homes = np.array(
                [np.bincount(labels[truth == group]).argmax() for group in range(truth.max() + 1)]
            )
            confidence += found["confidence"]
            misplaced += list(labels != homes[truth])
        bins = [
            np.array(misplaced)[(low <= np.array(confidence)) & (np.array(confidence) < high)]
            for low, high in pairwise(BOUNDS)
        ]
        rows.append(
            [
                family,
                *(f"{100 * nodes.mean():.0f}% of {nodes.size}" if nodes.size else "none" for nodes in bins),
            ]
        )
    header = ["graphs", *(f"{low} to {high:.1f}" for low, high in pairwise(BOUNDS))]
    publish(
        folder, "confidence", header, rows, "Misplaced nodes by confidence, over five graphs of each family."
    )
