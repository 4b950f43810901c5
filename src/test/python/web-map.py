"""The usual script from a DEM to terrarium tiles: a cubic warp and a PNG for each, on two threads.

usage: web-map.py DEM FOLDER LAST_ZOOM
"""

import math
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy
from osgeo import gdal

SIDE = 512
HALF_WORLD = math.pi * 6378137

gdal.UseExceptions()
dem, folder, last_zoom = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3])


def tiles():
    mercator = gdal.Warp("", dem, format="VRT", dstSRS="EPSG:3857")
    west, step, _, north, _, _ = mercator.GetGeoTransform()
    left, top = west + HALF_WORLD, HALF_WORLD - north
    right, bottom = left + step * mercator.RasterXSize, top + step * mercator.RasterYSize
    for zoom in range(last_zoom + 1):
        metres = 2 * HALF_WORLD / 2**zoom
        for y in range(int(top / metres), int(bottom / metres) + 1):
            for x in range(int(left / metres), int(right / metres) + 1):
                yield zoom, x, y, metres


def write(tile):
    zoom, x, y, metres = tile
    west, north = x * metres - HALF_WORLD, HALF_WORLD - y * metres
    heights = gdal.Warp(
        "",
        dem,
        format="MEM",
        dstSRS="EPSG:3857",
        outputBounds=(west, north - metres, west + metres, north),
        width=SIDE,
        height=SIDE,
        resampleAlg="cubic",
    ).ReadAsArray()
    # The step is cubetiler's default, so that both compress the same detail.
    step = 2.0 ** math.floor(math.log2(min(1, metres / SIDE / 32)))
    codes = ((numpy.rint(heights / step) * step + 32768) * 256).astype(numpy.uint32)
    image = gdal.GetDriverByName("MEM").Create("", SIDE, SIDE, 3)
    image.WriteArray(numpy.stack([codes >> 16, codes >> 8, codes]).astype(numpy.uint8))
    file = folder / str(zoom) / str(x) / f"{y}.png"
    file.parent.mkdir(parents=True, exist_ok=True)
    gdal.GetDriverByName("PNG").CreateCopy(str(file), image)


with ThreadPoolExecutor(2) as threads:
    list(threads.map(write, tiles()))
