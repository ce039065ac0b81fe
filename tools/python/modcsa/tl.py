"""In place of scanpy.tl.leiden. It needs what anndata needs, and loads that when it is called."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _core
from ._listings import Notice
from ._search import prepare

__all__ = ["cluster"]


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
    draws = np.random.default_rng() if random_state is None else random_state
    return int(draws.random() * 2**53)


def cluster(
    adata: Any,
    resolution: float | None = 1.0,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    random_state: Any = 0,
    key_added: str = "modcsa",
    adjacency: Any = None,
    use_weights: bool = True,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    preset: str = "fast",
    flavor: str | None = None,
    n_iterations: int | None = None,
    **options: Any,
) -> Any:
    """Clusters the cells of an AnnData by their neighbour graph.

    It writes the categorical `obs[key_added]`, largest cluster first, and the parameters and the
    modularity to `uns[key_added]`. It returns a copy if `copy` is set, and otherwise None.
    `options` are those of modcsa.find_communities, such as `communities=12` or `max_size=500`;
    `preset="default"` searches much longer. `flavor` and `n_iterations` have no effect.
    """
    import pandas as pd
    import scipy.sparse
    from natsort import natsorted

    adata = adata.copy() if copy else adata
    if adjacency is None:
        adjacency = _neighbours(adata, obsp, neighbors_key)
    if getattr(adjacency, "format", None) not in ("csr", "csc"):
        adjacency = scipy.sparse.csr_array(adjacency)
    if adjacency.shape != (adata.n_obs, adata.n_obs):
        raise ValueError(f"the adjacency is {adjacency.shape}, and there are {adata.n_obs} cells")
    if restrict_to is not None:
        cells = _chosen_cells(adata, *restrict_to)
        adjacency = adjacency[cells][:, cells]

    resolution = 1.0 if resolution is None else resolution
    seed = options.pop("seed", _seed(random_state))
    labels, modularity = np.arange(adjacency.shape[0]), 0.0
    if adjacency.data.any():
        options.setdefault("unweighted", not use_weights)
        search = prepare(adjacency, resolution=resolution, preset=preset, seed=seed, **options)
        with warnings.catch_warnings():
            # UMAP's weights fall off exponentially, and the smallest mean nothing.
            warnings.filterwarnings("ignore", "the weights span", Notice)
            found = _core.search(*search.arguments())
        labels, modularity, resolution = found.labels.astype(np.int64), found.modularity, found.resolution
    if len(labels) != adjacency.shape[0]:
        raise ValueError("every cell needs a cluster, so no option may drop or copy nodes")

    names = [str(label) for label in range(labels.max(initial=-1) + 1)]
    if restrict_to is None:
        column = pd.Categorical.from_codes(labels, names)
    else:
        key_added += "_R" if key_added == "modcsa" else ""
        values = adata.obs[restrict_to[0]].to_numpy(object).astype(str).astype(object)
        values[cells] = np.array([f"{'-'.join(restrict_to[1])},{name}" for name in names], object)[labels]
        column = pd.Categorical(values, natsorted(set(values)))
    adata.obs[key_added] = column
    given = random_state if isinstance(random_state, int | np.integer) else seed
    params = {"resolution": resolution, "random_state": given, "preset": preset}
    adata.uns[key_added] = {"params": params, "modularity": modularity}
    return adata if copy else None
