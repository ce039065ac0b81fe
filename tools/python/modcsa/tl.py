"""In place of scanpy.tl.leiden. It needs what anndata needs, and loads that when it is called."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

import numpy as np

from . import _core, _scales
from ._listings import Notice, is_missing
from ._partitions import as_mapping, is_by_place
from ._results import Changes, Significance
from ._search import prepare

__all__ = ["cluster", "sweep"]

_MOST_ENTRIES_FOR_DEFAULT = 250_000
"""Up to here two cores end the default search in about two seconds. No clock may choose, for one answer."""


def _neighbours(adata: Any, obsp: str | None, neighbors_key: str | None) -> Any:
    if obsp is not None and neighbors_key is not None:
        raise ValueError("give obsp or neighbors_key, not both")
    if obsp is None and neighbors_key not in (None, "neighbors"):
        if neighbors_key not in adata.uns:
            raise KeyError(f"there is no {neighbors_key!r} in .uns")
        obsp = adata.uns[neighbors_key]["connectivities_key"]
    if obsp is None and "connectivities" not in adata.obsp:
        raise ValueError("there is no neighbour graph; run scanpy.pp.neighbors first")
    return adata.obsp[obsp or "connectivities"]


def _chosen_cells(adata: Any, key: str, categories: Sequence[str]) -> Any:
    if (
        isinstance(categories, str)
        or len(categories) == 0
        or not all(isinstance(name, str) for name in categories)
    ):
        raise ValueError("restrict_to takes a key of .obs and a list of its categories, as strings")
    for name in categories:
        if name not in adata.obs[key].cat.categories:
            raise ValueError(f"{name!r} is not a category of {key!r}")
    return adata.obs[key].isin(categories).to_numpy()


def _seed(random_state: Any) -> int:
    if isinstance(random_state, int | np.integer):
        return int(random_state) % 2**64
    draws = random_state if hasattr(random_state, "random") else np.random.default_rng(random_state)
    return int(draws.random() * 2**53)


def _adjacency(adata: Any, adjacency: Any, obsp: str | None, neighbors_key: str | None) -> Any:
    import scipy.sparse

    if adjacency is None:
        adjacency = _neighbours(adata, obsp, neighbors_key)
    if getattr(adjacency, "format", None) not in ("csr", "csc"):
        adjacency = scipy.sparse.csr_array(adjacency)
    if adjacency.shape != (adata.n_obs, adata.n_obs):
        raise ValueError(f"the adjacency is {adjacency.shape}, and there are {adata.n_obs} cells")
    return adjacency


def _align_partitions(adata: Any, cells: Any, options: dict[str, Any]) -> None:
    """They go by a key of .obs, by the cells' names, or by the rows of the whole table."""
    places = np.where(cells, np.cumsum(cells) - 1, -1)
    for name in ("fixed", "init", "previous"):
        given = options.get(name)
        if isinstance(given, str) and given in adata.obs:
            given = adata.obs[given].to_numpy()
        if given is None or isinstance(given, str | os.PathLike):
            continue
        labels = as_mapping(given, range(adata.n_obs) if is_by_place(given) else None)
        rows = {
            **{row: row for row in range(adata.n_obs)},
            **{cell: row for row, cell in enumerate(adata.obs_names)},
        }
        # A cell that is not in the table keeps its key, so that it counts as unknown, or as gone.
        options[name] = {
            int(places[rows[cell]]) if cell in rows else str(cell): label
            for cell, label in labels.items()
            if not is_missing(label) and (cell not in rows or cells[rows[cell]])
        }


@contextmanager
def _without_notice_of_rounding() -> Iterator[None]:
    """UMAP's weights fall off exponentially, and the smallest mean nothing."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the weights span", Notice)
        yield


def _categories(
    adata: Any, labels: Any, cells: Any, restrict_to: tuple[str, Sequence[str]] | None = None
) -> Any:
    import pandas as pd
    from natsort import natsorted

    if len(labels) != cells.sum():
        raise ValueError("every cell needs a cluster, so no option may drop or copy nodes")
    numbers, codes = np.unique(labels, return_inverse=True)
    if restrict_to is None:
        return pd.Categorical.from_codes(codes, list(map(str, numbers)))
    values = adata.obs[restrict_to[0]].to_numpy(object).astype(str).astype(object)
    values[cells] = np.array([f"{'-'.join(restrict_to[1])},{number}" for number in numbers], object)[codes]
    return pd.Categorical(values, natsorted(set(values)))


def _store_further(adata: Any, key: str, found: _core.Result, cells: Any, restrict_to: Any) -> None:
    """Whatever else was asked for. A cell outside `restrict_to` has NaN."""
    columns = {
        "confidence": found.confidence,
        "stability": np.array(found.stability)[np.unique(found.labels, return_inverse=True)[1]].tolist()
        if found.stability
        else [],
        "within_z": found.roles.within_z,
        "participation": found.roles.participation,
    }
    for name, values in columns.items():
        if values:
            column = np.full(adata.n_obs, np.nan)
            column[cells] = values
            adata.obs[f"{key}_{name}"] = column
    for rank, other in enumerate(found.alternatives[1:], 2):
        adata.obs[f"{key}_alternative_{rank}"] = _categories(adata, other.membership, cells, restrict_to)
    if found.alternatives:
        adata.uns[key]["alternatives"] = {
            name: np.array([getattr(other, name) for other in found.alternatives])
            for name in ("modularity", "distance")
        }
    if found.stability:
        adata.uns[key]["stability"] = np.array(found.stability)
    if found.changes:
        adata.uns[key]["changes"] = asdict(Changes(*found.changes.values()))
    if found.significance:
        adata.uns[key]["significance"] = asdict(Significance(*found.significance.values()))


def cluster(
    adata: Any,
    resolution: float | str | None = 1.0,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    random_state: Any = 0,
    key_added: str | None = "modcsa",
    adjacency: Any = None,
    use_weights: bool = True,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    preset: str | None = None,
    flavor: str | None = None,
    n_iterations: int | None = None,
    rng: Any = None,
    partition_type: None = None,
    n_jobs: int | None = None,
    **options: Any,
) -> Any:
    """Clusters the cells of an AnnData by their neighbour graph.

    It writes the categorical `obs[key_added]`, largest cluster first, and the parameters and the
    modularity to `uns[key_added]`. It returns a copy if `copy` is set, and otherwise None.
    `options` are those of modcsa.find_communities, such as `communities=12` or `stability=20`, and
    `resolution` may be "auto". The preset is "default" on a small graph, and otherwise "fast".
    `flavor` and `n_iterations` have no effect.
    """
    if partition_type is not None:
        raise ValueError("partition_type is leidenalg's; objective='cpm' gives the constant Potts model")
    adata = adata.copy() if copy else adata
    adjacency = _adjacency(adata, adjacency, obsp, neighbors_key)
    cells, key = np.ones(adata.n_obs, bool), key_added or "modcsa"
    if restrict_to is not None:
        cells = _chosen_cells(adata, *restrict_to)
        adjacency = adjacency[cells][:, cells]
        key += "_R" if key == "modcsa" else ""
    _align_partitions(adata, cells, options)
    random_state = random_state if rng is None else rng
    seed = options.pop("seed", _seed(random_state))
    options.setdefault("threads", max(n_jobs or 0, 0))
    options.setdefault("unweighted", not use_weights)
    preset = preset or ("default" if adjacency.nnz <= _MOST_ENTRIES_FOR_DEFAULT else "fast")
    found = None
    if adjacency.data.any():
        search = prepare(adjacency, resolution=resolution, preset=preset, seed=seed, **options)
        with _without_notice_of_rounding():
            found = _core.search(*search.arguments())

    adata.obs[key] = _categories(
        adata,
        found.ids.of(found.labels.tolist())
        if found and found.changes
        else found.labels
        if found
        else np.arange(cells.sum()),
        cells,
        restrict_to,
    )
    params = {
        "resolution": found.resolution if found else 1.0 if resolution in (None, "auto") else resolution,
        "random_state": random_state if isinstance(random_state, int | np.integer) else seed,
        "preset": preset,
    }
    adata.uns[key] = {"params": params, "modularity": found.modularity if found else 0.0}
    if found:
        _store_further(adata, key, found, cells, restrict_to)
    return adata if copy else None


def sweep(
    adata: Any,
    *,
    plateaus: int = 5,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    key_added: str = "modcsa",
    random_state: Any = 0,
    rng: Any = None,
    adjacency: Any = None,
    use_weights: bool = True,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    **options: Any,
) -> Any:
    """Sweeps the resolution, and writes one categorical column of .obs for each of the widest plateaus.

    A plateau of 12 clusters is `obs["modcsa_12"]`. `uns["modcsa_sweep"]` lists those columns, widest first,
    and has every plateau and every partition. `options` are those of modcsa.sweep.
    """
    adata = adata.copy() if copy else adata
    adjacency, cells = _adjacency(adata, adjacency, obsp, neighbors_key), np.ones(adata.n_obs, bool)
    if restrict_to is not None:
        cells = _chosen_cells(adata, *restrict_to)
        adjacency = adjacency[cells][:, cells]
        key_added += "_R" if key_added == "modcsa" else ""
    _align_partitions(adata, cells, options)
    options.setdefault("seed", _seed(random_state if rng is None else rng))
    options.setdefault("unweighted", not use_weights)
    with _without_notice_of_rounding():
        found = _scales.sweep(adjacency, **options)
    columns: list[str] = []
    for plateau in found.plateaus[:plateaus]:
        name = f"{key_added}_{plateau.communities}"
        columns.append(f"{name}_{plateau.partition}" if name in columns else name)
        adata.obs[columns[-1]] = _categories(adata, found[plateau.partition].labels, cells, restrict_to)
    if found.recommended is not None:
        adata.obs[f"{key_added}_recommended"] = _categories(
            adata, found[found.recommended].labels, cells, restrict_to
        )

    def arrays(items: Sequence[Any], *names: str) -> dict[str, Any]:
        return {name.rstrip("_"): np.array([getattr(item, name) for item in items]) for name in names}

    adata.uns[f"{key_added}_sweep"] = {
        "columns": columns,
        "plateaus": arrays(found.plateaus, "from_", "to", "communities", "partition"),
        "partitions": arrays(found.partitions, "from_", "to", "intercept", "slope", "nats_saved", "labels"),
    }
    return adata if copy else None
