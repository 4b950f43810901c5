"""The quickest script from an equirectangular raster to a plain cube map, with all its levels.

It uses OpenCV's remap and resize, and GDAL's reader and writer, on two threads. The four side faces
share one map, and the two polar ones another.

usage: cube-faces.py RASTER FOLDER FACE_SIDE TILE_SIDE
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cv2
import numpy
from osgeo import gdal, gdal_array

gdal.UseExceptions()
cv2.setNumThreads(1)
folder, side, tile = Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4])
source = gdal.OpenEx(sys.argv[1], open_options=["NUM_THREADS=2"]).ReadAsArray()
height, width = source.shape
centres = (2 * numpy.arange(side, dtype=numpy.float32) + 1) / side - 1
across, down = centres[None, :], centres[:, None]
pixels_per_radian = numpy.float32(width / (2 * numpy.pi))


def side_map():
    """Positions within a quarter of the source's columns."""
    x = numpy.arctan(across) * pixels_per_radian + (width / 8 - 0.5)
    y = numpy.arctan(down / numpy.hypot(across, 1)) * pixels_per_radian + (height / 2 - 0.5)
    return numpy.repeat(x, side, axis=0), y


def polar_map():
    x = numpy.arctan2(across, down) * pixels_per_radian + (width / 2 - 0.5)
    y = numpy.arctan(numpy.sqrt(across * across + down * down)) * pixels_per_radian - 0.5
    return x, y


def write(name, face):
    options = ["TILED=YES", f"BLOCKXSIZE={tile}", f"BLOCKYSIZE={tile}"]
    options += ["COMPRESS=DEFLATE", "ZLEVEL=1", "PREDICTOR=2"]
    while True:
        file = str(folder / f"{name}-{len(face)}.tif")
        gdal.GetDriverByName("GTiff").CreateCopy(file, gdal_array.OpenArray(face), options=options)
        if len(face) <= tile:
            return
        face = cv2.resize(face, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def write_side(number):
    first = (width // 8 + number * width // 4) % width
    columns = source[:, first : first + width // 4]
    if first + width // 4 > width:
        columns = numpy.hstack([columns, source[:, : width // 8]])
    write(number, cv2.remap(columns, *sides, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE))


def write_pole(north):
    rows = source[: height // 3] if north else source[: -height // 3 : -1]
    face = cv2.remap(rows, *poles, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    write("north" if north else "south", face if north else cv2.flip(face, 0))


folder.mkdir(parents=True)
with ThreadPoolExecutor(2) as threads:
    sides, poles = threads.map(lambda make: make(), [side_map, polar_map])
    faces = [threads.submit(write_pole, north) for north in (True, False)]
    faces += [threads.submit(write_side, number) for number in range(4)]
    for face in faces:
        face.result()
