"""Inverse-distance interpolation that does not leak across land. Run it in `samples/`."""

import geopandas
import numpy as np
import proximity_constraints as pc

sea = pc.Barriers(geopandas.read_file("sulawesi.geojson"), stay="outside", project=True)

# Made-up salinities. A neck of land 30 km wide parts the first two stations, in a strait, from the others, in a gulf.
stations = [[119.4, -0.2], [119.2, -1.5], [121.2, -0.1], [121.8, -0.1]]
salinity = np.array([33.0, 33.2, 34.6, 34.4])
wanted = [[119.6, -0.5], [120.2, -0.5]]

metres, nearest = sea.nearest(wanted, stations, k=4, within=300_000)
# A station that is out of reach is infinitely far, and so has no weight.
weights = 1 / np.maximum(metres, 1) ** 2
estimates = (weights * salinity[nearest]).sum(axis=1) / weights.sum(axis=1)
print(estimates.round(1))
