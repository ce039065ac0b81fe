"""What the backend offers. Every import of NetworkX reads this, so it loads nothing."""

from typing import Any


def backend_info() -> dict[str, Any]:
    about = {"additional_docs": "Takes the options of modcsa, such as preset, and declines max_level."}
    return {
        "backend_name": "modcsa",
        "project": "modcsa",
        "package": "modcsa",
        "short_summary": "Conformational space annealing for modularity, on the CPU or a GPU.",
        "functions": {"louvain_communities": about, "leiden_communities": about},
    }
