"""The NetworkX backend, which NetworkX finds by its entry point: louvain_communities(G, backend="modcsa")."""

import inspect
import random
import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import Notice, find_communities

_USUAL_THETA = 0.01


@dataclass(frozen=True)
class Held:
    """No conversion: each call reads the graph afresh."""

    graph: Any
    __networkx_backend__ = "modcsa"

    def is_directed(self) -> bool:
        return bool(self.graph.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.graph.is_multigraph())


def convert_from_nx(graph: Any, **_: Any) -> Held:
    return Held(graph)


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result.graph if isinstance(result, Held) else result


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    place = 4 if name == "louvain_communities" else 3
    max_level = args[place] if len(args) > place else kwargs.get("max_level")
    return (
        _objection(max_level, kwargs.get("metric", "modularity"), kwargs.get("theta", _USUAL_THETA)) or True
    )


def _objection(max_level: int | None, metric: str, theta: float) -> str | None:
    if max_level is not None and max_level > 0:
        return "the search of modcsa has no levels to stop at"
    if metric not in ("modularity", "cpm"):
        return f"modcsa has no metric {metric!r}"
    return None if theta == _USUAL_THETA else "the refinement of modcsa has no theta"


def _usual_metric() -> str:
    """That of the installed NetworkX's Leiden, which is CPM from version 3.7 on."""
    from networkx import community

    parameter = inspect.signature(community.leiden_communities).parameters.get("metric")
    return "modularity" if parameter is None else str(parameter.default)


def _seed_of(draws: Any) -> int:
    """NetworkX wraps a RandomState in something that has only some of the methods of a Random."""
    return draws.getrandbits(63) if isinstance(draws, random.Random) else int(draws.random() * 2**53)


def leiden_communities(
    G: Held,
    weight: str | None = "weight",
    resolution: float = 1,
    max_level: int | None = None,
    seed: random.Random | None = None,
    metric: str | None = None,
    theta: float = _USUAL_THETA,
    **options: Any,
) -> list[set[Hashable]]:
    graph, metric = convert_to_nx(G), metric or _usual_metric()
    # Left in the graph's cache, our object would draw a warning at the next call, and go into its pickles.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("modcsa", None)
    if max_level is not None and max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")
    if objection := _objection(max_level, metric, theta):
        raise NotImplementedError(objection)
    options.setdefault("objective", metric)
    weights = [data.get(weight) for _, _, data in graph.edges(data=True)]
    if any(value is not None and value < 0 for value in weights) and "negatives" not in options:
        raise NotImplementedError("modularity is not defined for negative weights; pass negatives='signed'")
    if all(value == 0 for value in weights):
        return [{node} for node in graph]
    if all(value is None for value in weights):
        weight = None
    if seed is not None:
        options["seed"] = _seed_of(seed)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "merged", Notice)  # Parallel edges add up, as in NetworkX.
        return find_communities(
            graph, weight=weight, resolution=resolution, repeats="sum", **options
        ).communities


def louvain_communities(
    G: Held,
    weight: str | None = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: random.Random | None = None,
    **options: Any,
) -> list[set[Hashable]]:
    """No move is left that gains, so any threshold is met."""
    return leiden_communities(
        G, weight, resolution, max_level, seed, options.pop("metric", "modularity"), **options
    )
