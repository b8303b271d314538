"""The catchment of each port, as a raster: which is nearest by sea to each cell. Run it in `samples/`."""

import geopandas
import numpy as np
import pandas
import proximity_constraints as pc
import shapely

land, ports = geopandas.read_file("sulawesi.geojson"), pandas.read_csv("ports.csv", index_col="name")
sea = pc.Barriers(land, stay="outside", max_move=20_000, project=True)

lon, lat = np.meshgrid(np.arange(118, 126, 0.05), np.arange(2.5, -7, -0.05))
is_wet = ~shapely.intersects_xy(land.union_all(), lon, lat)
catchment = np.full(lon.shape, -1)
metres, catchment[is_wet] = sea.nearest(np.column_stack([lon[is_wet], lat[is_wet]]), ports[["lon", "lat"]])

for number, name in enumerate(ports.index):
    print(f"{name}: {np.count_nonzero(catchment == number)} cells")
