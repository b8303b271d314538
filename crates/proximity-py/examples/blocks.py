"""A large matrix, in blocks on a Dask cluster. Run it in `samples/`.

A pair's distance depends on no other site, so the blocks fit together exactly.
"""

import geopandas
import numpy as np
import proximity_constraints as pc
from dask.distributed import Client

if __name__ == "__main__":
    sea = pc.Barriers(geopandas.read_file("sulawesi.geojson"), stay="outside", max_move=np.inf, project=True)
    sites = sea.place(np.random.default_rng(0).uniform([118, -7], [126, 2.5], (200, 2)))
    blocks = np.array_split(sites, 4)

    # For many machines, give the client their scheduler's address.
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        # Each worker gets the map once, and prepares it once.
        shared = client.scatter(sea, broadcast=True)
        jobs = [[client.submit(pc.Barriers.distances, shared, rows, columns) for columns in blocks] for rows in blocks]
        matrix = np.block(client.gather(jobs))
    print(matrix.shape, f"the longest way is {matrix[np.isfinite(matrix)].max() / 1000:.0f} km")
