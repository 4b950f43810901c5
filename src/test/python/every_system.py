"""Describes a small raster in each current EPSG system, in four notations, and says where PROJ puts it.

    python3 every_system.py FOLDER

It writes CODE.tif, and prints a line with tabs for each: the code, the name, GDAL's six numbers,
the longitude and latitude of the raster's middle, and the system as WKT 1, ESRI's WKT and WKT 2.
"""

import math
import sys

from osgeo import gdal, osr

gdal.UseExceptions()
osr.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")


def system_of(code):
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def text_of(system, notation):
    try:
        return system.ExportToWkt(["FORMAT=" + notation, "MULTILINE=NO", "ALLOW_ELLIPSOIDAL_HEIGHT_AS_VERTICAL_CRS=YES"])
    except RuntimeError:
        return ""


WGS84 = system_of(4326)
KINDS = (osr.OSR_CRS_TYPE_GEOGRAPHIC_2D, osr.OSR_CRS_TYPE_GEOGRAPHIC_3D, osr.OSR_CRS_TYPE_PROJECTED)

# A system is listed once for each of its uses.
for info in {each.code: each for each in osr.GetCRSInfoListFromDatabase("EPSG")}.values():
    if info.deprecated or info.type not in KINDS:
        continue
    system = system_of(int(info.code))
    east = info.east_lon_degree + 360 * (info.east_lon_degree < info.west_lon_degree)
    # The middle of an area often lies on a projection's axis, where a wrong sign would not show.
    lon = math.remainder(0.55 * info.west_lon_degree + 0.45 * east, 360)
    lat = 0.55 * info.south_lat_degree + 0.45 * info.north_lat_degree
    try:
        x, y, _ = osr.CoordinateTransformation(WGS84, system).TransformPoint(lon, lat)
    except (RuntimeError, TypeError):
        continue  # PROJ has no formula for it.
    step = 1e-4 if system.IsGeographic() else 10
    transform = (x - step, step, 0, y + step, 0, -step)
    raster = gdal.GetDriverByName("GTiff").Create(f"{sys.argv[1]}/{info.code}.tif", 2, 2)
    raster.SetGeoTransform(transform)
    raster.SetSpatialRef(system)
    raster = None
    texts = [text_of(system, notation) for notation in ("WKT1_GDAL", "WKT1_ESRI", "WKT2_2019")]
    print(info.code, info.name, ",".join(map(repr, transform)), lon, lat, *texts, sep="\t")
